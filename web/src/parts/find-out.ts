import { TesseraError } from '../../../src/client/index.ts';
import { t } from '../lib/language/messages.ts';
import { sleep } from '../lib/sleep.ts';
import type { Notice } from '../ui/display/toast.tsx';

const PAUSE_MS = 2000;
// A request that was slow rather than lost can still arrive, so one "no" is not the last word.
const MOST_CHECKS = 15;

interface Inquiry {
  /** Why the reply did not come. */
  cause: string;
  /** Whether a retry carries the same idempotency key. It is then offered at once, and the asking has no end. */
  isSafeToRepeat?: boolean;
  signal: AbortSignal;
  report(notice: Notice, mayRetry: boolean): void;
}

const mayPass = (error: unknown): boolean =>
  error instanceof TesseraError && (error.isOutcomeUnknown || error.status === 429);

/** Asks the server for about half a minute whether a change was made, and reports what is known meanwhile. */
export async function findOut(
  tookEffect: () => Promise<boolean>,
  { cause, isSafeToRepeat = false, signal, report }: Inquiry,
): Promise<boolean> {
  // Each finding is reported once, or a message that the person has dismissed would keep coming back.
  let [isKnown, isDoubtReported] = [false, false];
  const doubt = isSafeToRepeat
    ? t(
        'This may or may not have gone through, and this page is finding out. Trying again is safe: this one cannot go through twice.',
      )
    : t('This may or may not have gone through, and this page is finding out.');
  const notDone = isSafeToRepeat
    ? t('This has not gone through so far. Trying again is safe: this one cannot go through twice.')
    : t('This has not gone through. Try again.');
  const reportDoubt = (): void => {
    if (!signal.aborted && !isDoubtReported)
      report({ tone: 'doubt', text: `${cause} ${doubt}` }, isSafeToRepeat);
    isDoubtReported = true;
  };
  const slowTimer = setTimeout(reportDoubt, PAUSE_MS / 2);

  for (let checks = 0; (isSafeToRepeat || checks < MOST_CHECKS) && !signal.aborted; checks++) {
    const answer = await tookEffect().catch((error: Error) => error);
    clearTimeout(slowTimer);
    if (signal.aborted) return false;
    if (answer === true) return true;
    if (answer === false) {
      if (!isKnown) report({ tone: 'problem', text: `${cause} ${notDone}` }, true);
      isKnown = true;
    } else if (!mayPass(answer)) break;
    else if (!isKnown) reportDoubt();
    await sleep(PAUSE_MS);
  }
  if (!isKnown && !signal.aborted)
    report(
      {
        tone: 'doubt',
        text: `${cause} ${t('This may or may not have gone through. Check before you try again.')}`,
      },
      true,
    );
  return false;
}
