import { TesseraError } from '../../../src/client/index.ts';
import type { Notice } from '../ui/display/toast.tsx';

const PAUSE_MS = 2000;
// A request that was slow rather than lost can still arrive, so one "no" is not the last word.
const MOST_CHECKS = 15;
const UNKNOWN = 'This may or may not have gone through';

interface Inquiry {
  /** Why the reply did not come. */
  cause: string;
  signal: AbortSignal;
  report(notice: Notice, mayRetry: boolean): void;
}

const mayPass = (error: unknown): boolean =>
  error instanceof TesseraError && (error.isOutcomeUnknown || error.status === 429);

/** Asks the server for about half a minute whether a change was made, and reports what is known meanwhile. */
export async function findOut(
  tookEffect: () => Promise<boolean>,
  { cause, signal, report }: Inquiry,
): Promise<boolean> {
  let isKnown = false;
  const reportDoubt = (): void =>
    report({ tone: 'doubt', text: `${cause} ${UNKNOWN}, and this page is finding out.` }, false);
  const slowTimer = setTimeout(reportDoubt, PAUSE_MS / 2);

  for (let checks = 0; checks < MOST_CHECKS && !signal.aborted; checks++) {
    const answer = await tookEffect().catch((error: Error) => error);
    clearTimeout(slowTimer);
    if (signal.aborted) return false;
    if (answer === true) return true;
    if (answer === false) {
      isKnown = true;
      report({ tone: 'problem', text: `${cause} This has not gone through. Try again.` }, true);
    } else if (!mayPass(answer)) break;
    else if (!isKnown) reportDoubt();
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
  if (!isKnown) report({ tone: 'doubt', text: `${cause} ${UNKNOWN}. Check before you try again.` }, true);
  return false;
}
