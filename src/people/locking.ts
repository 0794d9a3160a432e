import { notSignedIn } from '../accounts/refusals.ts';
import type { DatabaseTransaction } from '../database/database.ts';
import { Books } from '../ledger/books.ts';
import { findSettings } from './settings.ts';

/**
 * Whatever passes between people holds their ledger accounts, as payments, blocks and deletions do.
 * Gives those who still have an account.
 */
export async function lockPeople(
  transaction: DatabaseTransaction,
  viewerId: number,
  otherIds: readonly number[],
): Promise<ReadonlySet<number>> {
  const ids = [viewerId, ...otherIds];
  await Books.lock(transaction, ids);
  const present = new Set((await findSettings(transaction.queries, ids)).keys());
  if (!present.has(viewerId)) throw notSignedIn();
  return present;
}
