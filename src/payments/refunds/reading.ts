import { rowsToRead } from '../../api/paging.ts';
import { distinctValues } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import { PAGE_SIZE, type TransactionPage } from '../schemas.ts';
import { getVisibleRow, selectVisibleRows, toPage } from '../transactions/reading.ts';
import type { RefundPaging } from './schemas.ts';

/** The newest first. Every refund is private, so an onlooker gets an empty page and cannot tell whether there is one. */
export async function listRefunds(
  queries: Queries,
  viewerId: number,
  paymentId: number,
  { limit, lastTransactionID = Number.MAX_SAFE_INTEGER }: RefundPaging,
): Promise<TransactionPage> {
  await getVisibleRow(queries, viewerId, paymentId);
  const refunds = await queries
    .selectFrom('refunds')
    .select('transaction_id')
    .where('payment_id', '=', paymentId)
    .where('transaction_id', '<', lastTransactionID)
    .orderBy('transaction_id', 'desc')
    .limit(rowsToRead(limit, PAGE_SIZE))
    .execute();
  const ids = distinctValues(refunds, ['transaction_id']);
  const visible = selectVisibleRows(queries, viewerId).where('id', 'in', ids).orderBy('id', 'desc');
  return toPage(queries, viewerId, ids.length === 0 ? [] : await visible.execute());
}
