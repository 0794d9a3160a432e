import type { Profile } from '../../../../../src/client/index.ts';
import { pagedQuery } from '../../../api/paging.ts';
import { viewerQuery } from '../../../api/queries.ts';
import { runsQuery } from '../../standing-orders/queries.ts';
import { admin, consoleKey } from '../queries.ts';
import { findOutcome, type Order } from './order.ts';

export const operationsQuery = (viewer: Profile) =>
  pagedQuery(consoleKey(viewer, 'operations'), async (limit, lastOperationID) => {
    const { operations } = await admin.listOperations({ limit, lastOperationID });
    return operations;
  });

export const schedulesQuery = (viewer: Profile, status: 'live' | 'ended') =>
  pagedQuery(
    consoleKey(viewer, 'standing orders', status),
    async (limit, lastStandingOrderID) =>
      (await admin.listStandingOrders({ status, limit, lastStandingOrderID })).standingOrders,
  );

export const scheduleRunsQuery = (viewer: Profile, id: number) =>
  runsQuery(consoleKey(viewer, 'runs', id), (paging) => admin.listStandingOrderRuns(id, paging));

/** What was done with an order's idempotency key, or `null` if nothing has been so far. */
export const outcomeQuery = (viewer: Profile, order: Order | undefined) =>
  viewerQuery(
    consoleKey(viewer, 'operation outcome', order?.idempotencyKey),
    async () => (order && (await findOutcome(order))) ?? null,
  );
