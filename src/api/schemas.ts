// Building blocks for route schemas.
import type { TypeBoxTypeProvider } from '@fastify/type-provider-typebox';
import type {
  FastifyBaseLogger,
  FastifyInstance,
  RawReplyDefaultExpression,
  RawRequestDefaultExpression,
  RawServerDefault,
} from 'fastify';
import Type, { type Static, type TSchema } from 'typebox';

export type Api = FastifyInstance<
  RawServerDefault,
  RawRequestDefaultExpression,
  RawReplyDefaultExpression,
  FastifyBaseLogger,
  TypeBoxTypeProvider
>;

export function WholeNumber(description: string) {
  return Type.Integer({ minimum: 0, maximum: Number.MAX_SAFE_INTEGER, description });
}

// These three avoid `anyOf`, which is slow to serialize and gives vague validation errors.
export function Choice<const Values extends readonly string[]>(values: Values, description?: string) {
  return Type.Unsafe<Values[number]>({ type: 'string', enum: values, ...(description && { description }) });
}

export function TextOrNull(description?: string) {
  return Type.Unsafe<string | null>({ type: ['string', 'null'], ...(description && { description }) });
}

export function IntegerOrNull(description: string) {
  return Type.Unsafe<number | null>({ type: ['integer', 'null'], description });
}

export function FlagOrNull(description: string) {
  return Type.Unsafe<boolean | null>({ type: ['boolean', 'null'], description });
}

export const Time = Type.Integer({ description: 'Unix seconds.' });

/** Points at a schema that has an `$id` and was given to `addSchema`, so that OpenAPI names it once. */
export function Named<Schema extends TSchema>(schema: Schema) {
  return Type.Unsafe<Static<Schema>>({ $ref: `${(schema as { $id?: string }).$id}#` });
}

export const NoBody = Type.Unsafe<undefined>({ type: 'null', description: 'Done. There is no body.' });

export const Ok = Type.Object({ ok: Type.Literal(true) });
export const OK = { ok: true } as const;

export function Params(description: string) {
  return Type.Optional(
    Type.Unsafe<Record<string, string | number>>({ type: 'object', additionalProperties: true, description }),
  );
}

export const ErrorBody = Type.Object(
  {
    error: Type.String({ description: 'A sentence that names the cause.' }),
    code: Type.String({ description: 'Stable, in snake_case.' }),
    field: Type.Optional(Type.String({ description: 'The field at fault, if there is one.' })),
    params: Params(
      'For a call with the header `Error-Params: true`: the facts in the sentence, and a `reason` where the code has several.',
    ),
    outcome: Type.Optional(Choice(['unknown'], 'On a 503: the change may or may not have been saved.')),
  },
  { $id: 'Error' },
);
export type ErrorBody = Static<typeof ErrorBody>;
