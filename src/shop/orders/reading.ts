import type { Selectable } from 'kysely';
import { ApiError } from '../../api/errors.ts';
import { rowsToRead } from '../../api/paging.ts';
import { distinctValues } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { findParties } from '../../people/persons.ts';
import type { Person } from '../../people/schemas.ts';
import { ORDER_STATUSES, type Order, type OrderPage, type OrderQuery, SHOP_PAGE_SIZE } from '../schemas.ts';

export type OrderRow = Selectable<Tables['orders']> & { refunded_amount: number | null };

const SIDES = { incoming: 'seller_id', outgoing: 'buyer_id' } as const;

/** Each comes with what has been paid back of its payment, by whatever way. */
export function selectOrders(queries: Queries) {
  return queries
    .selectFrom('orders')
    .selectAll()
    .select((eb) =>
      eb
        .selectFrom('transactions')
        .select('refunded_amount')
        .whereRef('transactions.id', '=', 'orders.id')
        .as('refunded_amount'),
    );
}

/** Only its buyer and its seller see an order, also after a block, as they see its payment. */
function getOrderRow(queries: Queries, viewerId: number, id: number): Promise<OrderRow> {
  return selectOrders(queries)
    .where('id', '=', id)
    .where((eb) => eb.or({ seller_id: viewerId, buyer_id: viewerId }))
    .executeTakeFirstOrThrow(
      () => new ApiError(404, 'order_not_found', 'There is no such order, or it is not yours to see.'),
    );
}

export async function getOrder(queries: Queries, viewerId: number, id: number): Promise<Order> {
  const [order] = await toOrders(queries, [await getOrderRow(queries, viewerId, id)]);
  return order as Order;
}

/** The newest first. Each side and status is one run of an index, and the page is their merge. */
export async function listOrders(
  queries: Queries,
  viewerId: number,
  { direction, status, limit, lastOrderID = Number.MAX_SAFE_INTEGER }: OrderQuery,
): Promise<OrderPage> {
  const size = rowsToRead(limit, SHOP_PAGE_SIZE);
  const sides = direction ? [SIDES[direction]] : Object.values(SIDES);
  const statuses = ORDER_STATUSES.filter((one) =>
    status === 'closed' ? one !== 'open' : one === (status ?? one),
  );
  const older = selectOrders(queries).where('id', '<', lastOrderID).orderBy('id', 'desc').limit(size);
  const found = new Map<number, OrderRow>();
  // The open ones are read first, so an order that is closed meanwhile is found twice, and never missed.
  for (const one of statuses)
    for (const side of sides)
      for (const row of await older.where(side, '=', viewerId).where('status', '=', one).execute())
        found.set(row.id, row);
  const rows = [...found.values()].sort((left, right) => right.id - left.id).slice(0, size);
  return { orders: await toOrders(queries, rows), pagination: { lastOrderID: rows.at(-1)?.id ?? null } };
}

async function toOrders(queries: Queries, rows: readonly OrderRow[]): Promise<Order[]> {
  const people = await findParties(queries, distinctValues(rows, ['buyer_id', 'seller_id']));
  return rows.map((row) => toOrder(row, people));
}

export function toOrder(row: OrderRow, people: ReadonlyMap<number, Person>): Order {
  return {
    id: row.id,
    itemID: row.item_id,
    name: row.name,
    hidden: row.name === '' || undefined,
    price: toCredits(row.price),
    quantity: row.quantity,
    amount: toCredits(row.price * row.quantity),
    refundedAmount: row.refunded_amount === null ? undefined : toCredits(row.refunded_amount),
    status: row.status,
    buyer: people.get(row.buyer_id) as Person,
    seller: people.get(row.seller_id) as Person,
    dateCreated: row.created_at,
    dateClosed: row.closed_at,
  };
}
