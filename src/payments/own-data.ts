import { NO_ITEM_YET } from '../api/json-stream.ts';
import { inPages } from '../api/paging.ts';
import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { toCredits } from '../ledger/amounts.ts';
import { type Entry, openHistory } from '../ledger/history.ts';
import type { Receipt } from '../receipts/receipt.ts';
import { closing } from './commands/kinds/closing.ts';
import { runWithin } from './commands/run.ts';
import { toComments } from './reactions/comments.ts';
import type { Transaction } from './schemas.ts';
import { findReceipts } from './signing/receipts.ts';
import { cancelRequests } from './transactions/cancelling.ts';
import { selectVisibleRows, toTransactions } from './transactions/reading.ts';
import { walkTransactions } from './transactions/walking.ts';

const ROWS_PER_READ = 200;
const ENTRIES_PER_READ = 1000;

export function exportPayments(queries: Queries, userId: number): Record<string, unknown> {
  const comments = queries.selectFrom('comments').selectAll().where('user_id', '=', userId);
  const likes = queries
    .selectFrom('likes')
    .select(['transaction_id as id', 'created_at as dateLiked'])
    .where('user_id', '=', userId);
  return {
    transactions: exportTransactions(queries, userId),
    grants: exportEntries(queries, userId, ['grant'], toGrant),
    mintMovements: exportEntries(queries, userId, ['grant', 'charge', 'undo', 'reset'], toMintMovement),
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
async function* exportTransactions(queries: Queries, userId: number): AsyncGenerator<unknown> {
  // No index has them in that order, so their ids are gathered first.
  const found = new Set<number>();
  for await (const page of walkTransactions(queries, userId, [1, 0])) {
    for (const { id } of page) found.add(id);
    yield NO_ITEM_YET;
  }
  const ids = Float64Array.from(found).sort();
  found.clear();
  for (let start = 0; start < ids.length; start += ROWS_PER_READ)
    yield* await readWithReceipts(queries, userId, [...ids.subarray(start, start + ROWS_PER_READ)]);
}

const toGrant = ({ id, amount, note, created_at }: Entry) => ({
  id,
  amount: toCredits(amount),
  note: note ?? '',
  dateCreated: created_at,
});
const toMintMovement = (entry: Entry) => ({ ...toGrant(entry), type: entry.kind, byID: entry.by_id });

async function* exportEntries(
  queries: Queries,
  userId: number,
  kinds: readonly Entry['kind'][],
  present: (entry: Entry) => object,
): AsyncGenerator<unknown> {
  for await (const entries of (await openHistory(queries, userId, {}, ENTRIES_PER_READ)).pages) {
    yield* entries.filter(({ kind }) => kinds.includes(kind)).map(present);
    yield NO_ITEM_YET;
  }
}

async function readWithReceipts(
  queries: Queries,
  userId: number,
  ids: number[],
): Promise<(Transaction & { receipt?: Receipt })[]> {
  const rows = selectVisibleRows(queries, userId).where('id', 'in', ids).orderBy('id');
  const page = await toTransactions(queries, userId, await rows.execute());
  const receipts = await findReceipts(
    queries,
    page.flatMap(({ id, keyFingerprint }) => (keyFingerprint ? [id] : [])),
  );
  return page.map((transaction) => ({ ...transaction, receipt: receipts.get(transaction.id) }));
}

/** Returns the balance to the mint, cancels the pending requests in both directions, and erases likes and comments. Gives that balance. */
export async function leavePayments(transaction: DatabaseTransaction, userId: number): Promise<number> {
  const { queries } = transaction;
  // This locks the account, which keeps anyone from adding a request, a like or a comment meanwhile.
  const balance = await runWithin(transaction, closing(userId));
  await cancelRequests(queries, userId);
  for (const table of ['likes', 'comments'] as const)
    await queries.deleteFrom(table).where('user_id', '=', userId).execute();
  return balance;
}
