import type { ExportTable, OwnRow } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';

type Column = { [Table in ExportTable]: keyof OwnRow<Table> }[ExportTable];

/** Every column of the export, in a participant's words. The compiler demands a label for a new one. */
export const LABELS: Record<Column | 'externalID', string> = {
  participant: t('Your pseudonym'),
  externalID: t('Your recruiting id'),
  consentVersion: t('Version of the consent'),
  consentedAt: t('Agreed', { context: 'record of a study' }),
  sawPrompt: t('Saw a passkey prompt'),
  signedUp: t('Created an account'),
  signedUpAt: t('Account created'),
  signUpSeconds: t('Seconds until then'),
  tasksDone: t('Tasks done'),
  completed: t('Finished', { context: 'record of a study' }),
  completedAt: t('Finished on'),
  number: t('Number', { context: 'record of a study' }),
  ceremony: t('Asked for', { context: 'record of a study' }),
  attempt: t('Attempt'),
  method: t('Opened by'),
  outcome: t('How it ended'),
  succeeded: t('Worked', { context: 'record of a study' }),
  durationMs: t('Milliseconds open'),
  shownAt: t('Opened', { context: 'record of a study' }),
  errorName: t("The browser's error"),
  reported: t('Reported by your browser'),
  verdict: t("The server's verdict"),
  refusal: t('Its reason'),
  answeredAt: t('Answered', { context: 'record of a study' }),
  serverDurationMs: t('Milliseconds until the answer'),
  provider: t('Passkey kept by'),
  attachment: t('Kind of passkey'),
  synced: t('Passkey is backed up'),
  userVerified: t('PIN, face or fingerprint checked'),
  device: t('Browser and system'),
  webauthn: t('Browser has passkeys'),
  conditionalGet: t('Browser has passkey autofill'),
  userVerifyingPlatformAuthenticator: t('Device can keep a passkey'),
  hybridTransport: t('Browser can use a phone'),
  passkeyPlatformAuthenticator: t('This device or a phone can be used'),
  action: t('What you did'),
  doneAt: t('When'),
  amount: t('Amount'),
  signed: t('Signed with a passkey'),
  task: t('Task'),
  goal: t('It asks you to'),
  done: t('Done', { context: 'task' }),
  secondsTaken: t('Seconds taken'),
};

/** The export's names for ceremonies, actions and goals. */
export const DEEDS: Record<
  OwnRow<'ceremonies'>['ceremony'] | OwnRow<'actions'>['action'] | OwnRow<'tasks'>['goal'],
  string
> = {
  sign_up: t('Sign up'),
  sign_in: t('Sign in'),
  reauthentication: t('Confirm that it is you'),
  passkey_added: t('Add a passkey'),
  add_passkey: t('Add a passkey'),
  payment_signed: t('Sign a payment'),
  sign_payment: t('Sign a payment'),
  pay: t('Pay', { context: 'verb' }),
  request: t('Ask for money'),
  answer_request: t('Answer a request'),
  approve_request: t('Approve a request'),
  deny_request: t('Deny a request'),
  save_codes: t('Save recovery codes'),
  recover: t('Recover the account'),
};

/** The export's words for how a prompt was opened and ended, and for where its passkey is. */
export const PROMPT_WORDS: Record<
  NonNullable<OwnRow<'ceremonies'>['method' | 'outcome' | 'verdict' | 'attachment']>,
  string
> = {
  button: t('Button'),
  autofill: t('Autofill'),
  success: t('Success'),
  cancelled: t('Cancelled', { context: 'passkey prompt' }),
  timeout: t('Timed out', { context: 'passkey prompt' }),
  abandoned: t('Abandoned', { context: 'passkey prompt' }),
  unsupported: t('Unsupported', { context: 'passkey prompt' }),
  error: t('Error'),
  accepted: t('Accepted', { context: 'passkey prompt' }),
  refused: t('Refused', { context: 'passkey prompt' }),
  platform: t('On this device'),
  'cross-platform': t('On a security key or a phone'),
};
