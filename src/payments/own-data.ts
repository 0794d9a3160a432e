import { inPages } from '../api/paging.ts';
import type { DatabaseTransaction } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import { closeAccount } from '../ledger/books.ts';
import type { Receipt } from '../receipts/receipt.ts';
import { toComments } from './reactions/comments.ts';
import { selectVisible, selectVisibleRows, toTransactions } from './reading.ts';
import { findReceipts } from './receipts.ts';
import { cancelRequests } from './requests.ts';
import { SIDES } from './rows.ts';
import type { Transaction } from './schemas.ts';

const ROWS_PER_READ = 500;

export function exportPayments(queries: Queries, userId: number): Record<string, unknown> {
  const comments = queries.selectFrom('comments').selectAll().where('user_id', '=', userId);
  const likes = queries
    .selectFrom('likes')
    .select(['transaction_id as id', 'created_at as dateLiked'])
    .where('user_id', '=', userId);
  return {
    transactions: exportTransactions(queries, userId),
    comments: inPages(async (afterId) =>
      toComments(
        queries,
        await comments.where('id', '>', afterId).orderBy('id').limit(ROWS_PER_READ).execute(),
      ),
    ),
    likedTransactions: inPages((afterId) =>
      likes.where('transaction_id', '>', afterId).orderBy('transaction_id').limit(ROWS_PER_READ).execute(),
    ),
  };
}

/** All with the user as a party, of any status, by id. */
function exportTransactions(
  queries: Queries,
  userId: number,
): AsyncIterable<Transaction & { receipt?: Receipt }> {
  return inPages(async (afterId) => {
    const ids: number[] = [];
    for (const side of SIDES) {
      const mine = selectVisible(queries, userId)
        .select('id')
        .where(side, '=', userId)
        .where('id', '>', afterId);
      ids.push(...(await mine.orderBy('id').limit(ROWS_PER_READ).execute()).map(({ id }) => id));
    }
    if (ids.length === 0) return [];
    const rows = selectVisibleRows(queries, userId).where('id', 'in', ids).orderBy('id').limit(ROWS_PER_READ);
    const page = await toTransactions(queries, userId, await rows.execute());
    const receipts = await findReceipts(
      queries,
      page.flatMap(({ id, keyFingerprint }) => (keyFingerprint ? [id] : [])),
    );
    return page.map((transaction) => ({ ...transaction, receipt: receipts.get(transaction.id) }));
  });
}

/** Returns the balance to the mint, cancels the pending requests in both directions, and erases likes and comments. */
export async function leavePayments(transaction: DatabaseTransaction, userId: number): Promise<void> {
  const { queries } = transaction;
  // Whoever makes or changes any of these needs the lock that this takes.
  await closeAccount(transaction, userId);
  for (const side of SIDES) await cancelRequests(queries, { [side]: userId });
  for (const table of ['likes', 'comments'] as const)
    await queries.deleteFrom(table).where('user_id', '=', userId).execute();
}
