import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { Transaction } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { type Order, renewKey, type Terms } from './order.ts';
import { outcomeQuery } from './queries.ts';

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
