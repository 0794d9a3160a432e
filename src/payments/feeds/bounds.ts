// Turns a feed's paging into bounds on transfer ids, the order of the indexes.
import { nowSeconds } from '../../api/time.ts';
import type { Queries } from '../../database/dialect.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import type { Paging } from '../schemas.ts';
import { mayHaveBeenVisibleTo } from '../visibility.ts';

// Times follow ids only as well as the servers' clocks agree, so a bound that comes from a time allows for this much
// disorder. A transaction is missed only if it is out of order by more than both.
export const SLACK = { seconds: 10, transactions: 1000 };

const NO_LIMIT = Number.MAX_SAFE_INTEGER;

/** Both are exclusive. */
export async function boundsOf(
  queries: Queries,
  viewerId: number,
  { lastTransactionID, before, after }: Paging,
): Promise<{ above: number; below: number }> {
  let [above, below] = [0, NO_LIMIT];
  if (lastTransactionID !== undefined) below = await placeOf(queries, viewerId, lastTransactionID);
  if (before !== undefined && before + SLACK.seconds < nowSeconds()) {
    const [latest] = await selectLatestBefore(queries, before + SLACK.seconds);
    below = Math.min(below, (latest?.id ?? 0) + 1);
  }
  if (after !== undefined) {
    const [earliest] = await selectEarliestAfter(queries, after - SLACK.seconds);
    above = (earliest?.id ?? NO_LIMIT) - 1;
  }
  return { above, below };
}

const nearestInTime = (side: '<' | '>') =>
  prepared((queries, time: Slot<number>) => {
    const [direction, extreme] = side === '<' ? (['desc', 'max'] as const) : (['asc', 'min'] as const);
    const nearest = queries
      .selectFrom('transactions')
      .select('transfer_id')
      .where('completed_at', side, time)
      .where((eb) => eb(eb('transfer_id', '+', eb.lit(0)), 'is not', null))
      .orderBy('completed_at', direction)
      .orderBy('transfer_id', direction)
      .limit(SLACK.transactions);
    return queries
      .selectFrom(nearest.as('nearest'))
      .select(({ fn }) => fn[extreme]<number | null>('transfer_id').as('id'));
  });
const selectLatestBefore = nearestInTime('<');
const selectEarliestAfter = nearestInTime('>');

const selectPlace = prepared((queries, viewerId: Slot<number>, lastID: Slot<number>) =>
  queries
    .selectFrom('transactions')
    .select(['id', 'transfer_id'])
    .where('id', '<=', lastID)
    .where('status', '=', 'settled')
    .where((eb) =>
      eb.or([eb('action', '=', 'pay'), eb.and([eb('id', '=', lastID), mayHaveBeenVisibleTo(viewerId)])]),
    )
    .orderBy('id', 'desc')
    .limit(1),
);

// Any id is a place in the feed, and none is an error, so paging goes on when the last transaction has become
// hidden since. One that the viewer can never have seen stands where it was made, after the payment before it:
// its real place would tell whether and when a private request was approved.
async function placeOf(queries: Queries, viewerId: number, lastID: number): Promise<number> {
  const [nearest] = await selectPlace(queries, viewerId, lastID);
  const transferId = nearest?.transfer_id ?? 0;
  return nearest?.id === lastID ? transferId : transferId + 1;
}
