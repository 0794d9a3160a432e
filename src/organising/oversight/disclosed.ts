// Reading the transactions that staff may see beyond what a member would. `visibility.ts` decides which those are.
import { type Actor, may } from '../../actors/actor.ts';
import { rowsToRead } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { PAGE_SIZE, type Transaction, type TransactionPage } from '../../payments/schemas.ts';
import {
  type ReadRow,
  selectRowsWhere,
  toTransactions,
  unknownTransaction,
} from '../../payments/transactions/reading.ts';
import { SIDES, type TransactionRow } from '../../payments/transactions/rows.ts';
import { isReported, staffSeeAmountOf, visibleToOrganiser } from '../../payments/transactions/visibility.ts';
import type { DisclosedQuery } from './schemas.ts';

/** Adds what staff may know beyond a member. */
export function forStaff(transaction: Transaction, row: TransactionRow, actor: Actor): Transaction {
  const shown = { ...transaction };
  if (staffSeeAmountOf(row, may(actor, 'organise'))) shown.amount = toCredits(row.amount);
  // The parties are told that staff know of a reversal.
  if (row.refunded_amount === row.amount) shown.refunded = true;
  return shown;
}

export async function presentToStaff(
  queries: Queries,
  actor: Actor,
  rows: ReadRow[],
): Promise<Transaction[]> {
  const transactions = await toTransactions(queries, actor.accountId, rows);
  return rows.map((row, place) => forStaff(transactions[place] as Transaction, row, actor));
}

const selectForOrganiser = (queries: Queries, { accountId }: Actor) =>
  selectRowsWhere(queries, accountId, visibleToOrganiser(accountId));

export async function getRowForOrganiser(queries: Queries, actor: Actor, id: number): Promise<ReadRow> {
  return selectForOrganiser(queries, actor).where('id', '=', id).executeTakeFirstOrThrow(unknownTransaction);
}

/** For moderators too. */
export async function findReported(
  queries: Queries,
  actor: Actor,
  ids: readonly number[],
): Promise<Transaction[]> {
  if (ids.length === 0) return [];
  const rows = selectRowsWhere(queries, actor.accountId, isReported).where('id', 'in', ids);
  return presentToStaff(queries, actor, await rows.execute());
}

/** The newest first, of any status. */
export async function listDisclosed(
  queries: Queries,
  actor: Actor,
  { partyID, limit, lastTransactionID }: DisclosedQuery,
): Promise<TransactionPage> {
  const size = rowsToRead(limit, PAGE_SIZE);
  const newest = queries
    .selectFrom('disclosures')
    .select('transaction_id')
    .where('transaction_id', '<', lastTransactionID ?? Number.MAX_SAFE_INTEGER)
    .orderBy('transaction_id', 'desc')
    .limit(size);
  const runs = partyID === undefined ? [newest] : SIDES.map((side) => newest.where(side, '=', partyID));
  const ids = (await Promise.all(runs.map((run) => run.execute())))
    .flat()
    .map(({ transaction_id }) => transaction_id);
  const rows =
    ids.length === 0
      ? []
      : await selectForOrganiser(queries, actor)
          .where('id', 'in', ids)
          .orderBy('id', 'desc')
          .limit(size)
          .execute();
  return {
    data: await presentToStaff(queries, actor, rows),
    pagination: { lastTransactionID: rows.at(-1)?.id ?? null },
  };
}
