// Hands prompts to a study. Its code is fetched only for a participant, and nothing here waits for it or fails with it.
import type { CeremonyPurpose } from '../../../../src/browser/index.ts';
import { currentSite } from '../../api/client.ts';

export interface Prompt {
  purpose: CeremonyPurpose;
  challenge: string;
  openedAt: number;
  /** Only for an offer in the autofill menu: since when its field has had the focus, if it has. */
  focusedAt?(): number | undefined;
  /** It never rejects. */
  ending: Promise<{ at: number; error?: Error }>;
}

type Recorder = typeof import('../study/recording/recorder.ts');

let lastSignIn: Prompt | undefined;

export function withRecorder(
  use: (recorder: Recorder, participant: string) => unknown,
  purpose?: CeremonyPurpose,
): void {
  const study = currentSite()?.study;
  // A further account in a participant's browser is no part of the study.
  if (!study || (purpose === 'sign_up' && study.hasAccount)) return;
  import('../study/recording/recorder.ts')
    .then((recorder) => use(recorder, study.participant))
    .catch(() => {});
}

export function measure<Response>(
  answer: Promise<Response>,
  facts: Omit<Prompt, 'openedAt' | 'ending'>,
): Promise<Response> {
  const ending = answer.then(
    () => {
      if (facts.purpose === 'sign_in') lastSignIn = prompt;
      return { at: Date.now() };
    },
    (error: Error) => ({ at: Date.now(), error }),
  );
  const prompt: Prompt = { ...facts, openedAt: Date.now(), ending };
  withRecorder((recorder, participant) => recorder.follow(prompt, participant), prompt.purpose);
  return answer;
}

/**
 * Call this once the server has judged a sign-in. Only then does the page know whose prompt it was: a participant can sign
 * in on a new device, and someone else in a participant's browser.
 */
export function measureSignIn(): void {
  const prompt = lastSignIn;
  lastSignIn = undefined;
  if (prompt) withRecorder((recorder, participant) => recorder.reportEnding(prompt, participant));
}
