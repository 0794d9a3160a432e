// An item's name is copied into its orders and their payments' notes. So whatever hides one copy looks for the others.
import { eachPage } from '../api/paging.ts';
import { distinctValues } from '../base/lists.ts';
import type { Queries } from '../database/dialect.ts';
import { wakeStreams } from '../notifications/notify.ts';
import { HIDDEN_NOTE } from '../payments/transactions/rows.ts';

const ORDERS_PER_STEP = 1000;

export const NO_ITEM_TEXT = { name: '', description: null, search_text: '' };

/** Hold the seller's ledger account. It says whether the item had yet to be hidden. */
export async function hideItem(queries: Queries, id: number): Promise<boolean> {
  const { numUpdatedRows } = await queries
    .updateTable('items')
    .set({ status: 'hidden', ...NO_ITEM_TEXT })
    .where('id', '=', id)
    .where('status', '<>', 'hidden')
    .executeTakeFirst();
  if (numUpdatedRows === 0n) return false;
  const orders = queries
    .selectFrom('orders')
    .select(['id', 'buyer_id'])
    .where('item_id', '=', id)
    .orderBy('id')
    .limit(ORDERS_PER_STEP);
  for await (const page of eachPage((afterId) => orders.where('id', '>', afterId).execute())) {
    const ids = distinctValues(page, ['id']);
    await queries.updateTable('transactions').set(HIDDEN_NOTE).where('id', 'in', ids).execute();
    await eraseOrderNames(queries, ids);
    await wakeStreams(queries, distinctValues(page, ['buyer_id']));
  }
  return true;
}

export async function eraseOrderNames(queries: Queries, ids: readonly number[]): Promise<void> {
  await queries.updateTable('orders').set({ name: '' }).where('id', 'in', ids).execute();
}
