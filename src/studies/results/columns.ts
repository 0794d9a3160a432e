// The one declaration of the export's tables. The rows' types, the CSV files, the codebook, `datapackage.json` and the
// API's schemas are all made from it. Scripts may read columns by position, so a new one goes last.
import { CEREMONIES, PROMPT_METHODS, PROMPT_OUTCOMES, STUDY_ACTIONS, TASK_GOALS } from '../terms.ts';

/** The types of a Frictionless Table Schema, with the values that a row holds for each. */
interface ValueTypes {
  string: string;
  integer: number;
  number: number;
  boolean: boolean;
  datetime: string;
}

export interface Column {
  type: keyof ValueTypes;
  description: string;
  values?: readonly string[];
  /** Whether it can be empty. */
  optional?: true;
}

export interface Table {
  description: string;
  primaryKey: readonly string[];
  /** For a column, the table whose primary key it holds. */
  references?: Readonly<Record<string, string>>;
  columns: Readonly<Record<string, Column>>;
}

type ValueOf<Declared extends Column> =
  | (Declared extends { values: readonly (infer Value)[] } ? Value : ValueTypes[Declared['type']])
  | (Declared extends { optional: true } ? null : never);

type RowOf<Columns extends Table['columns']> = {
  -readonly [Name in keyof Columns]: ValueOf<Columns[Name]>;
};

const WHO = {
  participant: { type: 'string', description: "The participant's pseudonym." },
  arm: { type: 'string', description: 'The name of their arm.' },
} as const;
const OF_PARTICIPANT = { participant: 'participants', arm: 'arms' } as const;
const optional = true;

// biome-ignore format: This is a table.
export const STUDY_TABLES = {
  participants: {
    description: 'One row for everyone who has consented and not withdrawn, also if they never signed up.',
    primaryKey: ['participant'],
    references: { arm: 'arms', consentVersion: 'consents' },
    columns: {
      ...WHO,
      consentVersion: { type: 'integer', description: 'The wording that they agreed to.' },
      consentedAt: { type: 'datetime', description: 'When they agreed, and were given their arm.' },
      sawPrompt: { type: 'boolean', description: 'Whether they have signed up, or have a row in `ceremonies` that is not `unsupported`.' },
      signedUp: { type: 'boolean', description: 'Whether they made an account.' },
      signedUpAt: { type: 'datetime', optional, description: 'When they did.' },
      signUpSeconds: { type: 'integer', optional, description: 'The time from consent to sign-up.' },
      tasksDone: { type: 'integer', description: 'How many tasks they have done.' },
      completed: { type: 'boolean', description: 'Whether they have signed up and done every task.' },
      completedAt: { type: 'datetime', optional, description: 'When they completed.' },
    },
  },
  ceremonies: {
    description: "One row for each passkey prompt, with the browser's report and the server's verdict.",
    primaryKey: ['participant', 'number'],
    references: OF_PARTICIPANT,
    columns: {
      ...WHO,
      number: { type: 'integer', description: "Its place among the participant's prompts, from 1." },
      ceremony: { type: 'string', values: CEREMONIES, description: 'What the passkey was asked for.' },
      attempt: { type: 'integer', description: 'Which try at this ceremony it was. It starts from 1 again after one that succeeded.' },
      method: { type: 'string', values: PROMPT_METHODS, optional, description: 'How the prompt was opened. Empty if the client did not report it.' },
      outcome: { type: 'string', values: PROMPT_OUTCOMES, description: 'How the prompt ended in the browser. If that was not reported, `success` stands for an accepted answer and `error` for a refused one.' },
      succeeded: { type: 'boolean', description: 'Whether the outcome is `success` and the server did not refuse the answer.' },
      durationMs: { type: 'integer', optional, description: "How long the prompt was open, by the client's clock." },
      shownAt: { type: 'datetime', optional, description: "When the prompt opened, by the server's clock." },
      errorName: { type: 'string', optional, description: "The browser's name for the error, such as `NotAllowedError`." },
      reported: { type: 'boolean', description: 'Whether the client reported the prompt.' },
      verdict: { type: 'string', values: ['accepted', 'refused'], optional, description: "What the server made of the passkey's answer. Empty if it got none." },
      refusal: { type: 'string', optional, description: 'The error code of the call. Beside `accepted`, it failed for another reason than the passkey, such as `insufficient_funds`.' },
      answeredAt: { type: 'datetime', optional, description: 'When the server got the answer.' },
      serverDurationMs: { type: 'integer', optional, description: 'The time from the challenge to its answer.' },
      provider: { type: 'string', optional, description: 'What keeps the passkey, such as a password manager, if it says.' },
      attachment: { type: 'string', values: ['platform', 'cross-platform'], optional, description: 'Whether the passkey was on this device, or on a security key or another device.' },
      synced: { type: 'boolean', optional, description: 'Whether the passkey is backed up.' },
      userVerified: { type: 'boolean', optional, description: 'Whether the passkey checked a PIN, a fingerprint or a face.' },
      device: { type: 'string', optional, description: 'The kind of browser and system, without versions.' },
      webauthn: { type: 'boolean', optional, description: 'Whether the browser has passkeys at all.' },
      conditionalGet: { type: 'boolean', optional, description: 'Whether the browser can offer passkeys in autofill.' },
      userVerifyingPlatformAuthenticator: { type: 'boolean', optional, description: 'Whether the device can keep a passkey behind its own lock.' },
      hybridTransport: { type: 'boolean', optional, description: "Whether the browser can use a phone's passkey." },
      passkeyPlatformAuthenticator: { type: 'boolean', optional, description: 'Whether the browser can use a passkey on this device or on a phone.' },
    },
  },
  actions: {
    description: 'One row for each thing that a participant did.',
    primaryKey: ['participant', 'number'],
    references: OF_PARTICIPANT,
    columns: {
      ...WHO,
      number: { type: 'integer', description: "Its place among the participant's actions, from 1." },
      action: { type: 'string', values: STUDY_ACTIONS, description: 'What they did.' },
      doneAt: { type: 'datetime', description: 'When they did it.' },
      amount: { type: 'number', optional, description: "Of a payment or a request, in the site's currency." },
      signed: { type: 'boolean', optional, description: 'Whether they signed the payment with a passkey.' },
      withConfederate: { type: 'boolean', optional, description: 'Whether the other party was a confederate.' },
    },
  },
  tasks: {
    description: 'One row for each participant and task, done or not.',
    primaryKey: ['participant', 'task'],
    references: OF_PARTICIPANT,
    columns: {
      ...WHO,
      task: { type: 'integer', description: "The task's place in the checklist, from 1." },
      goal: { type: 'string', values: TASK_GOALS, description: 'What it asks for.' },
      done: { type: 'boolean', description: 'Whether they have done it.' },
      doneAt: { type: 'datetime', optional, description: 'When they did it.' },
      secondsTaken: { type: 'integer', optional, description: "The time since sign-up, the task done before it, or the end of the task's `afterSeconds`, whichever came last." },
    },
  },
  cues: {
    description: 'One row for each thing that a confederate was due to do for a participant.',
    primaryKey: ['participant', 'number'],
    references: OF_PARTICIPANT,
    columns: {
      ...WHO,
      number: { type: 'integer', description: "Its place among the participant's cues, from 1." },
      confederate: { type: 'integer', description: "The confederate's place in the design, from 1." },
      step: { type: 'integer', optional, description: "The step's place in its script, from 1. Empty for the answer to a request." },
      deed: { type: 'string', description: "The step's `action`, or the answer." },
      status: { type: 'string', values: ['waiting', 'done', 'refused'], description: 'What has come of it.' },
      endedAt: { type: 'datetime', optional, description: 'When it was done or refused.' },
      refusal: { type: 'string', optional, description: 'The error code, such as when the participant had blocked the confederate.' },
    },
  },
  arms: {
    description: "One row for each arm. An empty setting was the site's.",
    primaryKey: ['arm'],
    columns: {
      arm: { type: 'string', description: "The arm's name." },
      weight: { type: 'integer', description: "Its share of the assignments, beside the other arms' weights." },
      participants: { type: 'integer', description: 'How many rows it has in `participants`.' },
      withdrawn: { type: 'integer', description: 'How many more were assigned to it and withdrew. Nothing else is kept of them.' },
      autofill: { type: 'boolean', optional, description: 'Whether the sign-in page offered passkeys in autofill.' },
      authenticatorAttachment: { type: 'string', optional, description: 'The WebAuthn option of that name.' },
      hints: { type: 'string', optional, description: 'The WebAuthn hints, with spaces between them.' },
      residentKey: { type: 'string', optional, description: 'The WebAuthn option of that name.' },
      userVerification: { type: 'string', optional, description: 'The WebAuthn option of that name.' },
      unsignedDailyLimit: { type: 'number', optional, description: 'How much could be paid in a day without a signature.' },
      recoveryPrompt: { type: 'boolean', optional, description: 'Whether home asked for recovery codes.' },
      explanation: { type: 'string', optional, description: 'The text beside the passkey button.' },
    },
  },
  consents: {
    description: 'One row for each wording that the consent text has had.',
    primaryKey: ['consentVersion'],
    columns: {
      consentVersion: { type: 'integer', description: "The wording's number, from 1." },
      createdAt: { type: 'datetime', description: 'When it was written.' },
      text: { type: 'string', description: 'The wording.' },
    },
  },
} as const satisfies Record<string, Table>;

export type TableName = keyof typeof STUDY_TABLES;
export type Row<Name extends TableName> = RowOf<(typeof STUDY_TABLES)[Name]['columns']>;
