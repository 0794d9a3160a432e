// What the kept splits hold about one account, for its export and its deletion.
import { eachPage } from '../../api/paging.ts';
import { distinctValues } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { selectOwnSplits, toSplits } from './reading.ts';
import { SPLIT_PAGE_SIZE } from './schemas.ts';

const SPLITS_PER_DELETE = 1000;

function pagesOfSplits(queries: Queries, userId: number, size: number) {
  const splits = selectOwnSplits(queries, userId).orderBy('id').limit(size);
  return eachPage((afterId) => splits.where('id', '>', afterId).execute());
}

export function exportSplits(queries: Queries, userId: number): Record<string, unknown> {
  return { splits: walkSplits(queries, userId) };
}

/** Their requests are among the export's transactions, so each has only their ids. */
async function* walkSplits(queries: Queries, userId: number): AsyncGenerator<unknown> {
  for await (const rows of pagesOfSplits(queries, userId, SPLIT_PAGE_SIZE.most))
    for (const { transactions, ...split } of await toSplits(queries, userId, rows))
      yield { ...split, transactionIDs: transactions.map(({ id }) => id) };
}

/** Nobody else could see them. Their requests stay, for the people who were asked. */
export async function leaveSplits({ queries }: DatabaseTransaction, userId: number): Promise<void> {
  for await (const rows of pagesOfSplits(queries, userId, SPLITS_PER_DELETE)) {
    const ids = distinctValues(rows, ['id']);
    await queries.deleteFrom('split_shares').where('split_id', 'in', ids).execute();
    await queries.deleteFrom('splits').where('id', 'in', ids).execute();
  }
}
