import type { RunPage, RunPaging, StandingOrderQuery } from '../../../../src/client/index.ts';
import { pagedQuery } from '../../api/paging.ts';
import { liveQuery, type ViewerKey } from '../../api/queries.ts';
import { standingOrders } from './client.ts';

export const standingOrdersQuery = (
  viewerId: number,
  which: Pick<StandingOrderQuery, 'direction' | 'status'>,
) =>
  pagedQuery(
    [viewerId, 'standing orders', which],
    async (limit, lastStandingOrderID) =>
      (await standingOrders.listStandingOrders({ ...which, limit, lastStandingOrderID })).standingOrders,
  );

export const standingOrderQuery = (viewerId: number, id: number) =>
  liveQuery([viewerId, 'standing order', id], () => standingOrders.getStandingOrder(id));

/** The runs of a member's order or of an organiser's. A run's number serves as its id. */
export const runsQuery = (queryKey: ViewerKey, read: (paging: RunPaging) => Promise<RunPage>) =>
  pagedQuery(queryKey, async (limit, lastRunID) =>
    (await read({ limit, lastRunID })).runs.map((run) => ({ ...run, id: run.number })),
  );
