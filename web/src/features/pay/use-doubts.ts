import { useEffect, useEffectEvent, useState } from 'react';
import type { Transaction } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { causeOf } from '../../api/errors.ts';
import { findOut } from '../../parts/find-out.ts';
import type { Action } from '../../parts/use-action.ts';
import type { Notice } from '../../ui/display/toast.tsx';
import type { Attempt } from './attempts.ts';
import type { Terms } from './order.ts';

/** Asks for each attempt's outcome while the page is open and not sending. Gives what is known, by idempotency key. */
export function useDoubts<Body extends Terms>(
  attempts: Attempt<Body>[],
  { isBusy, error }: Pick<Action, 'isBusy' | 'error'>,
  onFound: (attempt: Attempt<Body>, transaction: Transaction) => void,
): Record<string, Notice> {
  const [doubts, setDoubts] = useState<Record<string, Notice>>({});
  const announce = useEffectEvent(onFound);
  const cause = error ? causeOf(error) : 'You sent this earlier, and no answer came.';

  useEffect(() => {
    if (isBusy) return;
    const inquiries = new AbortController();
    const { signal } = inquiries;
    for (const attempt of attempts) {
      const key = attempt.idempotencyKey;
      const tookEffect = async (): Promise<boolean> => {
        const transaction = await tessera.findOutcome(key);
        if (transaction && !signal.aborted) announce(attempt, transaction);
        return transaction !== undefined;
      };
      const report = (notice: Notice): void => setDoubts((others) => ({ ...others, [key]: notice }));
      void findOut(tookEffect, { cause, isSafeToRepeat: true, signal, report });
    }
    return () => {
      inquiries.abort();
      setDoubts({});
    };
  }, [attempts, isBusy, cause]);
  return doubts;
}
