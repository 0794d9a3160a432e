// The names and limits of studies. The typed client exports them, so this file imports nothing.

/** As in the security log. */
export const CEREMONIES = [
  'sign_up',
  'sign_in',
  'reauthentication',
  'passkey_added',
  'payment_signed',
] as const;
export const PROMPT_METHODS = ['button', 'autofill'] as const;
export const PROMPT_OUTCOMES = [
  'success',
  'cancelled',
  'timeout',
  'abandoned',
  'unsupported',
  'error',
] as const;

/** Those of `capabilities()` in `tessera-pay/browser` that are recorded. */
export const RECORDED_CAPABILITIES = [
  'webauthn',
  'conditionalGet',
  'userVerifyingPlatformAuthenticator',
  'hybridTransport',
  'passkeyPlatformAuthenticator',
] as const;

/** What a participant does. */
export const STUDY_ACTIONS = [
  'pay',
  'request',
  'approve_request',
  'deny_request',
  'add_passkey',
  'save_codes',
  'recover',
  'sign_in',
] as const;

/** What a task can ask for. `answer_request` is either answer, and `sign_payment` a payment or approval with a signature. */
export const TASK_GOALS = [
  'pay',
  'sign_payment',
  'request',
  'answer_request',
  'add_passkey',
  'save_codes',
  'recover',
  'sign_in',
] as const;

export const CONFEDERATE_DEEDS = ['befriend', 'pay', 'request', 'comment'] as const;
export const EXPORT_TABLES = ['participants', 'ceremonies', 'actions', 'tasks'] as const;

export const STUDY_LIMITS = {
  studies: 200,
  nameCharacters: 100,
  consentCharacters: 20_000,
  debriefingCharacters: 20_000,
  explanationCharacters: 1000,
  taskCharacters: 200,
  surveyURLCharacters: 2000,
  externalIDCharacters: 200,
  arms: 16,
  weight: 100,
  tasks: 20,
  confederates: 10,
  stepsPerConfederate: 20,
  participants: 100_000,
  /** The browsers that are known as one participant's. */
  clients: 20,
  delaySeconds: 365 * 86_400,
  eventsPerCall: 100,
  eventsPerMinute: 300,
  /** Of prompts, of verdicts and of actions, each. */
  rowsPerParticipant: 5000,
} as const;

/** The link that a participant gets at the end, with their pseudonym in it. */
export function surveyLinkOf(surveyURL: string, pseudonym: string): string {
  const filled = surveyURL.replace(/\{participant\}|%7Bparticipant%7D/gi, pseudonym);
  if (filled !== surveyURL) return filled;
  const url = new URL(surveyURL);
  url.searchParams.set('participant', pseudonym);
  return url.href;
}
