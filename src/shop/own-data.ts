// What the shop holds about one account, for its export and its deletion.
import { eachPage } from '../api/paging.ts';
import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { NO_ITEM_TEXT } from './erasing.ts';
import { toItems } from './items/reading.ts';
import { listOrders } from './orders/reading.ts';
import { SHOP_PAGE_SIZE } from './schemas.ts';

export function exportShop(queries: Queries, userId: number): Record<string, unknown> {
  return { items: exportItems(queries, userId), orders: exportOrders(queries, userId) };
}

/** Also those that are no longer listed. */
async function* exportItems(queries: Queries, userId: number): AsyncGenerator<unknown> {
  const items = queries
    .selectFrom('items')
    .selectAll()
    .where('seller_id', '=', userId)
    .orderBy('id')
    .limit(SHOP_PAGE_SIZE.most);
  for await (const rows of eachPage((afterId) => items.where('id', '>', afterId).execute()))
    yield* await toItems(queries, rows);
}

/** Those sold and those bought, the newest first. */
async function* exportOrders(queries: Queries, userId: number): AsyncGenerator<unknown> {
  let lastOrderID: number | undefined;
  do {
    const { orders } = await listOrders(queries, userId, { limit: SHOP_PAGE_SIZE.most, lastOrderID });
    yield* orders;
    lastOrderID = orders.at(-1)?.id;
  } while (lastOrderID !== undefined);
}

/** Call it with the account's lock. Orders stay as they are for the other party, as their payments do. */
export async function leaveShop({ queries }: DatabaseTransaction, userId: number): Promise<void> {
  await queries
    .updateTable('items')
    .set({ status: 'removed', ...NO_ITEM_TEXT })
    .where('seller_id', '=', userId)
    .where('status', 'in', ['listed', 'removed'])
    .execute();
}
