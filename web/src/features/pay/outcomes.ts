// Asks the server what became of an order, by its idempotency key.
import { useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import type { StandingOrder, Transaction } from '../../../../src/client/index.ts';
import { causeOf } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { findOut } from '../../parts/find-out.ts';
import type { Action } from '../../parts/use-action.ts';
import type { Notice } from '../../ui/display/toast.tsx';
import type { Attempt } from './attempts.ts';
import { type Order, renewKey, type Terms } from './order.ts';
import { outcomeKey } from './queries.ts';

export type FindOutcome<Body extends Terms, Made> = (order: Order<Body>) => Promise<Made | undefined>;

export const addressOf = (made: Transaction | StandingOrder): string =>
  `/app/${'schedule' in made ? 'standing-orders' : 'transactions'}/${made.id}`;

/** Asks for each attempt's outcome while the page is open and not sending. Gives what is known, by idempotency key. */
export function useDoubts<Body extends Terms, Made>(
  attempts: Attempt<Body>[],
  { isBusy, error }: Pick<Action, 'isBusy' | 'error'>,
  findOutcome: FindOutcome<Body, Made>,
  onFound: (attempt: Attempt<Body>, made: Made) => void,
): Record<string, Notice> {
  const [doubts, setDoubts] = useState<Record<string, Notice>>({});
  const find = useEffectEvent(findOutcome);
  const announce = useEffectEvent(onFound);
  const cause = error ? causeOf(error) : t('You sent this earlier, and no answer came.');

  useEffect(() => {
    if (isBusy) return;
    const inquiries = new AbortController();
    const { signal } = inquiries;
    for (const attempt of attempts) {
      const key = attempt.idempotencyKey;
      const tookEffect = async (): Promise<boolean> => {
        const made = await find(attempt);
        if (made && !signal.aborted) announce(attempt, made);
        return made !== undefined;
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

/** What an order has made, in this tab or in a copy of it. */
export function useOrderOutcome<Body extends Terms, Made>(
  order: Order<Body> | undefined,
  findOutcome: FindOutcome<Body, Made>,
  isMadeFrom: (body: Body, made: Made) => boolean,
): Made | undefined {
  const key = order?.idempotencyKey ?? '';
  const found = useQuery({
    queryKey: outcomeKey(useSession().me.id, key),
    queryFn: async () => (order && (await findOutcome(order))) ?? null,
    enabled: order !== undefined,
  }).data;
  const isAnothers = order && found && !isMadeFrom(order.body, found);
  useEffect(() => {
    if (isAnothers) renewKey(key);
  }, [isAnothers, key]);
  return found && !isAnothers ? found : undefined;
}
