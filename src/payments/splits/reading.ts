// Only whoever split a bill sees the split. Each of the others sees their own request.
import { ApiError } from '../../api/errors.ts';
import { rowsToRead } from '../../api/paging.ts';
import { distinctValues } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { type ReadRow, selectVisibleRows, toTransactions } from '../transactions/reading.ts';
import { type KeptSplit, SPLIT_PAGE_SIZE, type SplitPage, type SplitPaging } from './schemas.ts';

export const selectOwnSplits = (queries: Queries, viewerId: number) =>
  queries.selectFrom('splits').selectAll().where('account_id', '=', viewerId);

export async function getSplit(queries: Queries, viewerId: number, id: number): Promise<KeptSplit> {
  const rows = await selectOwnSplits(queries, viewerId).where('id', '=', id).execute();
  const [split] = await toSplits(queries, viewerId, rows);
  if (!split)
    throw new ApiError(404, 'split_not_found', 'There is no such split, or it is not yours to see.');
  return split;
}

/** The newest first. */
export async function listSplits(
  queries: Queries,
  viewerId: number,
  { limit, lastSplitID = Number.MAX_SAFE_INTEGER }: SplitPaging,
): Promise<SplitPage> {
  const rows = await selectOwnSplits(queries, viewerId)
    .where('id', '<', lastSplitID)
    .orderBy('id', 'desc')
    .limit(rowsToRead(limit, SPLIT_PAGE_SIZE))
    .execute();
  return {
    splits: await toSplits(queries, viewerId, rows),
    pagination: { lastSplitID: rows.at(-1)?.id ?? null },
  };
}

/** The requests of these splits, in the order of their shares. */
export async function findShares(queries: Queries, viewerId: number, splitIds: number[]): Promise<ReadRow[]> {
  if (splitIds.length === 0) return [];
  // The ids are read first, so that no planner starts from all of the viewer's transactions.
  const shares = queries
    .selectFrom('split_shares')
    .select('transaction_id')
    .where('split_id', 'in', splitIds);
  const ids = distinctValues(await shares.execute(), ['transaction_id']);
  return ids.length === 0
    ? []
    : selectVisibleRows(queries, viewerId).where('id', 'in', ids).orderBy('id').execute();
}

export async function toSplits(
  queries: Queries,
  viewerId: number,
  rows: readonly Tables['splits'][],
): Promise<KeptSplit[]> {
  const shares = await findShares(queries, viewerId, distinctValues(rows, ['id']));
  const requests = await toTransactions(queries, viewerId, shares);
  return rows.flatMap(({ id, amount, own_share }) => {
    const transactions = requests.filter(({ splitID }) => splitID === id);
    // It has none if its account has been deleted since it was read.
    if (!transactions[0]) return [];
    const { note, hidden, dateCreated } = transactions[0];
    return {
      id,
      amount: toCredits(amount),
      note,
      hidden,
      dateCreated,
      ownShare: toCredits(own_share),
      transactions,
    };
  });
}
