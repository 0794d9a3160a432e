import Type, { type Static } from 'typebox';
import { Choice, IntegerOrNull, TextOrNull, Time } from '../../api/schemas.ts';
import { ArmSettings, Task } from '../design/schemas.ts';

const { Optional } = Type;
const Code = Type.String({ description: "The study's code, which ends its link." });
const Pseudonym = Type.String({ description: 'Their pseudonym.' });

export const ConsentQuery = Type.Object({ code: Code });

export const StudyConsent = Type.Object({
  name: Type.String(),
  consent: Type.String({ description: 'Plain text.' }),
  consentVersion: Type.Integer(),
  status: Choice(
    ['open', 'closed', 'full', 'signup_closed'],
    'Whether a new participant can join. Someone who has joined can come back in any case.',
  ),
  joined: Type.Boolean({ description: 'Whether the caller is known as a participant of this study.' }),
});
export type StudyConsent = Static<typeof StudyConsent>;

export const StudyJoining = Type.Object({
  code: Code,
  consent: Type.Unsafe<true>({ description: 'Must be `true`.' }),
  externalID: Optional(Type.String({ description: 'Their id on a recruiting platform.' })),
  consentVersion: Optional(Type.Integer({ description: 'That of the wording which was shown.' })),
  someoneElse: Optional(
    Type.Boolean({ description: "Ignore whom this client is known as, such as at a lab's computer." }),
  ),
  joinKey: Optional(
    Type.String({
      pattern: '^[\\w-]{22,100}$',
      description:
        'A random secret, such as a UUID. A repeat with the same one draws no arm, even if the first answer and its cookie were lost.',
    }),
  ),
});
export type StudyJoining = Static<typeof StudyJoining>;

export const JoinedStudy = Type.Object({
  participant: Pseudonym,
  settings: ArmSettings,
  hasAccount: Type.Boolean({ description: 'They have signed up already, and should sign in.' }),
});
export type JoinedStudy = Static<typeof JoinedStudy>;

export const TaskState = Type.Object({
  number: Type.Integer({ description: 'From 1.' }),
  ...Task.properties,
  dateAvailable: IntegerOrNull('From when it counts, in Unix seconds. `null` before sign-up.'),
  dateDone: IntegerOrNull('Unix seconds.'),
});
export type TaskState = Static<typeof TaskState>;

export const Participation = Type.Object({
  ...JoinedStudy.properties,
  studyName: Type.String(),
  consent: Type.Object({ text: Type.String(), version: Type.Integer(), date: Time }),
  tasks: Type.Array(TaskState, { description: 'Empty for someone who has an account and is signed out.' }),
  ending: Optional(
    Type.Object(
      { date: Time, completionCode: Type.String(), surveyURL: TextOrNull(), debriefing: TextOrNull() },
      { description: 'Once every task is done. It needs their sign-in.' },
    ),
  ),
});
export type Participation = Static<typeof Participation>;

export const Withdrawal = Type.Object({
  ok: Type.Literal(true),
  debriefing: Optional(Type.String({ description: 'If the study has one.' })),
});
export type Withdrawal = Static<typeof Withdrawal>;
