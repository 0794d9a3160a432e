import { inPages } from '../api/paging.ts';
import type { DatabaseTransaction } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import { closeAccount } from '../ledger/books.ts';
import { selectVisible, selectVisibleRows, toTransactions } from './reading.ts';
import type { Transaction } from './schemas.ts';

const ROWS_PER_READ = 500;
const SIDES = ['actor_id', 'target_id'] as const;

/** All with the user as a party, of any status, by id. */
export function exportTransactions(queries: Queries, userId: number): AsyncIterable<Transaction> {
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
    return toTransactions(queries, userId, await rows.execute());
  });
}

/** Returns the balance to the mint, and cancels the pending requests in both directions. */
export async function leavePayments(transaction: DatabaseTransaction, userId: number): Promise<void> {
  // Whoever makes or answers one of these requests needs the lock that this takes.
  const now = await closeAccount(transaction, userId);
  for (const side of SIDES) {
    await transaction.queries
      .updateTable('transactions')
      .set({ status: 'cancelled', completed_at: now })
      .where(side, '=', userId)
      .where('status', '=', 'pending')
      .execute();
  }
}
