// Turns the app's passkey prompts into a participant's events.
import {
  type CeremonyPurpose,
  PasskeyError,
  type PasskeyErrorCode,
} from '../../../../../src/browser/index.ts';
import type { PromptEvent } from '../../../../../src/client/index.ts';
import { tabValue } from '../../../lib/tab-storage.ts';
import type { Prompt } from '../../passkeys/measuring.ts';
import { post, type Report } from './outbox.ts';

export { sendWaiting } from './outbox.ts';

const CEREMONY_OF: Record<CeremonyPurpose, PromptEvent['ceremony']> = {
  sign_up: 'sign_up',
  sign_in: 'sign_in',
  check: 'reauthentication',
  add_passkey: 'passkey_added',
  signing: 'payment_signed',
};

/** Any other code is an `error`. */
const OUTCOME_OF: Partial<Record<PasskeyErrorCode, PromptEvent['outcome']>> = {
  not_allowed: 'cancelled',
  aborted: 'cancelled',
  timed_out: 'timeout',
  unsupported: 'unsupported',
  insecure_context: 'unsupported',
};

/** The server refuses a whole call for a name of any other form, and an extension can throw anything. */
const ERROR_NAME = /^[A-Za-z]{1,35}Error$/;

const codeOf = (error: Error | undefined) => (error instanceof PasskeyError ? error.code : undefined);

/** Whether the page opened another prompt in its place. That is the only abortion without a cause. */
const wasReplaced = (error: Error): boolean => codeOf(error) === 'aborted' && error.cause === undefined;

const aboutPrompt = ({ purpose, challenge, focusedAt }: Prompt) =>
  ({ ceremony: CEREMONY_OF[purpose], challenge, method: focusedAt ? 'autofill' : 'button' }) as const;

/** Reports a prompt as abandoned at once, so that a killed tab leaves that row, and then reports how it did end. */
export async function follow(prompt: Prompt, participant: string): Promise<void> {
  if (prompt.focusedAt) return followAutofill(prompt, participant);
  const { openedAt } = prompt;
  const abandoned = { ...aboutPrompt(prompt), outcome: 'abandoned' } as const;
  const abandon = (at: number) => post(participant, { ...abandoned, endedAt: at, durationMs: at - openedAt });
  post(participant, { ...abandoned, endedAt: openedAt });

  const path = location.pathname;
  let hasLeft = false;
  function leave(): void {
    hasLeft = true;
    abandon(Date.now());
  }
  addEventListener('pagehide', leave);
  const { at, error } = await prompt.ending;
  removeEventListener('pagehide', leave);

  // A browser may fail the prompt of a page that is left, which is no cancellation.
  if (error && hasLeft) return;
  // `measureSignIn` reports this one.
  if (!error && prompt.purpose === 'sign_in') return;
  if (error && (location.pathname !== path || wasReplaced(error))) abandon(at);
  else await reportEnding(prompt, participant);
}

/**
 * An offer that nobody picks is no prompt. A failure counts only if the person was in the field, and the page did not
 * end it. `measureSignIn` reports a success.
 */
async function followAutofill(prompt: Prompt, participant: string): Promise<void> {
  const { error } = await prompt.ending;
  if (error && codeOf(error) !== 'aborted' && prompt.focusedAt?.() !== undefined)
    await reportEnding(prompt, participant);
}

export async function reportEnding(prompt: Prompt, participant: string): Promise<void> {
  const { at, error } = await prompt.ending;
  const since = prompt.focusedAt ? prompt.focusedAt() : prompt.openedAt;
  post(participant, {
    ...aboutPrompt(prompt),
    ...outcomeOf(error),
    endedAt: at,
    durationMs: since === undefined || since > at ? undefined : at - since,
  });
}

function outcomeOf(error: Error | undefined): Pick<Report, 'outcome' | 'errorName'> {
  if (!error) return { outcome: 'success' };
  const { name }: Partial<Error> = Object(error.cause);
  return {
    outcome: OUTCOME_OF[codeOf(error) ?? 'unknown'] ?? 'error',
    errorName: typeof name === 'string' && ERROR_NAME.test(name) ? name : undefined,
  };
}

/** A browser without passkeys gets a warning in place of the button. That counts once in each tab. */
export function reportUnsupported(purpose: CeremonyPurpose, participant: string): void {
  // Not translated: it is a key in storage.
  const isReported = tabValue<boolean>(`${participant} cannot ${purpose}`);
  if (isReported.get()) return;
  isReported.set(true);
  post(participant, {
    ceremony: CEREMONY_OF[purpose],
    method: 'button',
    outcome: 'unsupported',
    // There are no options. With a challenge of its own, the event is still safe to send twice.
    challenge: crypto.getRandomValues(new Uint32Array(4)).join('-'),
    endedAt: Date.now(),
  });
}
