// Asks the server what became of an order, by its idempotency key.
import { useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import type { Transaction } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { causeOf } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
import { findOut } from '../../parts/find-out.ts';
import type { Action } from '../../parts/use-action.ts';
import type { Notice } from '../../ui/display/toast.tsx';
import type { Attempt } from './attempts.ts';
import { type Order, renewKey, type Terms } from './order.ts';
import { outcomeQuery } from './queries.ts';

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

/** The transaction that an order has made, in this tab or in a copy of it. */
export function useOrderOutcome<Body extends Terms>(
  order: Order<Body> | undefined,
  isMadeFrom: (body: Body, transaction: Transaction) => boolean,
): Transaction | undefined {
  const key = order?.idempotencyKey ?? '';
  const found = useQuery({ ...outcomeQuery(useSession().me.id, key), enabled: order !== undefined }).data;
  const isAnothers = order && found && !isMadeFrom(order.body, found);
  useEffect(() => {
    if (isAnothers) renewKey(key);
  }, [isAnothers, key]);
  return found && !isAnothers ? found : undefined;
}
