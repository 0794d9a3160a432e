// The lists of one person's requests that have moved no money.
import { rowsToRead } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import { isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import {
  ENDED_STATUSES,
  type EndedQuery,
  type OutstandingQuery,
  PAGE_SIZE,
  type Paging,
  type TransactionPage,
} from '../schemas.ts';
import { type ReadRow, selectVisibleRows, toPage } from '../transactions/reading.ts';
import { SIDES, type Side } from '../transactions/rows.ts';
import { selectUnsettledOf, type Unsettled } from '../transactions/unsettled.ts';

const NO_LIMIT = Number.MAX_SAFE_INTEGER;
const SIDES_OF = { incoming: ['target_id'], outgoing: ['actor_id'] } as const;

const limitOf = ({ limit }: Paging): number => rowsToRead(limit, PAGE_SIZE);

const selectIdsOn = (status: Unsettled, side: Side) =>
  prepared((queries, viewerId: Slot<number>, paging: Slot<Paging>) =>
    selectUnsettledOf(queries, status, side, viewerId, 'desc')
      .select('id')
      .where(
        'id',
        '<',
        paging.map(({ lastTransactionID }) => lastTransactionID ?? NO_LIMIT),
      )
      .where(
        'created_at',
        '<',
        paging.map(({ before }) => before ?? NO_LIMIT),
      )
      .where(
        'created_at',
        '>',
        paging.map(({ after }) => after ?? -1),
      )
      .limit(paging.map(limitOf)),
  );
const selectIdsOf = (status: Unsettled) => ({
  actor_id: selectIdsOn(status, 'actor_id'),
  target_id: selectIdsOn(status, 'target_id'),
});
const SELECT_IDS = {
  pending: selectIdsOf('pending'),
  denied: selectIdsOf('denied'),
  cancelled: selectIdsOf('cancelled'),
};

const selectNewest = (statuses: readonly Unsettled[]) =>
  prepared((queries, viewerId: Slot<number>, ids: Slot<readonly number[]>, limit: Slot<number>) =>
    selectVisibleRows(queries, viewerId)
      .where(isAmong(queries, 'id', ids))
      .where('status', 'in', statuses)
      .orderBy('id', 'desc')
      .limit(limit),
  );
const [selectPending, selectEnded] = [selectNewest(['pending']), selectNewest(ENDED_STATUSES)];

/** Each status and side is one run of an index. A page is among the newest of each run. */
async function readRequests(
  queries: Queries,
  viewerId: number,
  statuses: readonly Unsettled[],
  query: OutstandingQuery,
): Promise<ReadRow[]> {
  const ids: number[] = [];
  for (const status of statuses)
    for (const side of query.direction ? SIDES_OF[query.direction] : SIDES)
      for (const { id } of await SELECT_IDS[status][side](queries, viewerId, query)) ids.push(id);
  const select = statuses.includes('pending') ? selectPending : selectEnded;
  return ids.length === 0 ? [] : select(queries, viewerId, ids, limitOf(query));
}

/** Pending requests, the newest first. */
export async function readOutstanding(
  queries: Queries,
  viewerId: number,
  query: OutstandingQuery,
): Promise<TransactionPage> {
  return toPage(queries, viewerId, await readRequests(queries, viewerId, ['pending'], query));
}

/** Denied and cancelled requests, the newest first. */
export async function readEnded(
  queries: Queries,
  viewerId: number,
  query: EndedQuery,
): Promise<TransactionPage> {
  const rows = await readRequests(queries, viewerId, query.status ? [query.status] : ENDED_STATUSES, query);
  // Here a request that the other person's block has cancelled must look like any other cancelled one.
  return toPage(
    queries,
    viewerId,
    rows.map((row) => ({ ...row, blocker_id: row.blocker_id === viewerId ? viewerId : null })),
  );
}
