import { sql } from 'kysely';
import { rowsToRead } from '../api/paging.ts';
import type { Queries } from '../database/dialect.ts';
import { dialectOf } from '../database/dialect-of.ts';
import { MINT } from '../ledger/transfers.ts';
import { keyHashOf, readIdempotencyKey } from '../payments/commands/idempotency-keys.ts';
import type { Side } from '../payments/transactions/rows.ts';
import { toRun } from './presenting.ts';
import { isOfMint, type OrderRow, type RunRow, unknownOrder } from './rows.ts';
import { ORDER_PAGE_SIZE, type RunPage, type RunPaging, type StandingOrderPaging } from './schemas.ts';

const LIVENESS = { live: [1], ended: [0], both: [1, 0] };

/** The other party sees only the runs that they were told of. */
export const OUTCOMES_TOLD: readonly RunRow['outcome'][] = ['made', 'skipped'];

const selectOrders = (queries: Queries) => queries.selectFrom('standing_orders').selectAll();

/** An account sees its own orders, and others' to it once they have run. Grants and charges are seen as the mint. */
export function isVisibleTo(order: OrderRow, viewerId: number): boolean {
  if (isOfMint(order)) return viewerId === MINT;
  return viewerId === order.actor_id || (viewerId === order.target_id && order.shown_to_target === 1);
}

export async function getOrder(queries: Queries, viewerId: number, id: number): Promise<OrderRow> {
  const order = await selectOrders(queries).where('id', '=', id).executeTakeFirst();
  if (!order || !isVisibleTo(order, viewerId)) throw unknownOrder();
  return order;
}

export async function findOrders(queries: Queries, ids: readonly number[]): Promise<OrderRow[]> {
  return ids.length === 0 ? [] : selectOrders(queries).where('id', 'in', ids).execute();
}

export function findOrderByKey(
  queries: Queries,
  ownerId: number,
  keyText: string,
): Promise<OrderRow | undefined> {
  const keyHash = keyHashOf(readIdempotencyKey(ownerId, keyText, []));
  return selectOrders(queries).where('key_hash', '=', keyHash).executeTakeFirst();
}

/** Those that the viewer sees and has this side of, the newest first. */
export async function listOrders(
  queries: Queries,
  viewerId: number,
  side: Side,
  { status, limit, lastStandingOrderID = Number.MAX_SAFE_INTEGER }: StandingOrderPaging,
): Promise<OrderRow[]> {
  const count = rowsToRead(limit, ORDER_PAGE_SIZE);
  const newest = selectOrders(queries)
    .where(dialectOf(queries).equalsOnItsIndex(side, sql.val(viewerId)))
    .where('id', '<', lastStandingOrderID)
    .$if(side === 'actor_id', (own) => own.where('target_id', '<>', MINT))
    .$if(side === 'target_id' && viewerId !== MINT, (others) => others.where('shown_to_target', '=', 1))
    .orderBy(side, 'desc')
    .orderBy('id', 'desc')
    .limit(count);
  // The index keeps live and ended orders apart, so each kind is read by itself.
  const pages = await Promise.all(
    LIVENESS[status ?? 'both'].map((isLive) => newest.where('is_live', '=', isLive).execute()),
  );
  return pages
    .flat()
    .sort((left, right) => right.id - left.id)
    .slice(0, count);
}

export const paginationOf = (orders: readonly { id: number }[]) => ({
  lastStandingOrderID: orders.at(-1)?.id ?? null,
});

/** The latest first. */
export async function listRuns(
  queries: Queries,
  viewerId: number,
  order: OrderRow,
  { limit, lastRunID = Number.MAX_SAFE_INTEGER }: RunPaging,
): Promise<RunPage> {
  const isOtherParty = !isOfMint(order) && viewerId !== order.actor_id;
  const runs = await queries
    .selectFrom('standing_order_runs')
    .selectAll()
    .where('standing_order_id', '=', order.id)
    .where('run_number', '<', lastRunID)
    .$if(isOtherParty, (all) => all.where('outcome', 'in', OUTCOMES_TOLD))
    .orderBy('run_number', 'desc')
    .limit(rowsToRead(limit, ORDER_PAGE_SIZE))
    .execute();
  return { runs: runs.map(toRun), pagination: { lastRunID: runs.at(-1)?.run_number ?? null } };
}
