import Type, { type Static } from 'typebox';
import { Choice } from '../../api/schemas.ts';
import {
  CEREMONIES,
  PROMPT_METHODS,
  PROMPT_OUTCOMES,
  RECORDED_CAPABILITIES,
  STUDY_LIMITS,
} from '../terms.ts';

const Milliseconds = (description: string) => Type.Number({ minimum: 0, maximum: 86_400_000, description });

export const PromptEvent = Type.Object({
  ceremony: Choice(CEREMONIES),
  method: Choice(PROMPT_METHODS),
  outcome: Choice(PROMPT_OUTCOMES, "How the browser's prompt ended. The server adds its own verdict."),
  durationMs: Type.Optional(Milliseconds('How long the prompt was open.')),
  ageMs: Type.Optional(Milliseconds('How long ago it ended. Default 0.')),
  challenge: Type.Optional(
    Type.String({
      maxLength: 200,
      description:
        'That of its options. A later event with the same one replaces an `abandoned`, and is otherwise ignored.',
    }),
  ),
  errorName: Type.Optional(
    Type.String({ pattern: '^[A-Za-z]{1,35}Error$', description: 'Such as `NotAllowedError`.' }),
  ),
  capabilities: Type.Optional(
    Type.Unsafe<Partial<Record<(typeof RECORDED_CAPABILITIES)[number], boolean>>>({
      type: 'object',
      properties: Object.fromEntries(RECORDED_CAPABILITIES.map((name) => [name, { type: 'boolean' }])),
    }),
  ),
});
export type PromptEvent = Static<typeof PromptEvent>;

export const PromptEvents = Type.Object({
  events: Type.Array(PromptEvent, { maxItems: STUDY_LIMITS.eventsPerCall }),
});
