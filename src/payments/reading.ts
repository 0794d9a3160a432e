import { ApiError } from '../api/errors.ts';
import type { Queries } from '../database/dialect.ts';
import { findParties } from '../people/persons.ts';
import { type TransactionRow, toTransaction } from './rows.ts';
import type { Transaction } from './schemas.ts';
import { visibleTo } from './visibility.ts';

type RowWithBalance = TransactionRow & { balance: number };

/** Every read starts here, so none can forget who is looking. */
export function selectVisible(queries: Queries, viewerId: number) {
  return queries.selectFrom('transactions').where(visibleTo(viewerId));
}

/** Whole rows, each with the viewer's balance after it, or their current one if it moved none of their money. */
export function selectVisibleRows(queries: Queries, viewerId: number) {
  return selectVisible(queries, viewerId)
    .selectAll()
    .select((eb) => {
      const afterwards = eb
        .selectFrom('ledger_entries')
        .select('balance_after')
        .whereRef('ledger_entries.transfer_id', '=', 'transactions.transfer_id')
        .where('account_id', '=', viewerId);
      const current = eb
        .selectFrom('ledger_accounts')
        .select('balance')
        .where('ledger_accounts.id', '=', viewerId);
      return eb.fn<number>('coalesce', [afterwards, current]).as('balance');
    });
}

export async function getVisibleRow(queries: Queries, viewerId: number, id: number): Promise<RowWithBalance> {
  const row = await selectVisibleRows(queries, viewerId).where('id', '=', id).executeTakeFirst();
  if (row) return row;
  throw new ApiError(
    404,
    'transaction_not_found',
    'There is no such transaction, or it is not yours to see.',
  );
}

export async function getTransaction(queries: Queries, viewerId: number, id: number): Promise<Transaction> {
  const [transaction] = await toTransactions(queries, viewerId, [await getVisibleRow(queries, viewerId, id)]);
  return transaction as Transaction;
}

export async function toTransactions(
  queries: Queries,
  viewerId: number,
  rows: RowWithBalance[],
): Promise<Transaction[]> {
  const people = await findParties(
    queries,
    rows.flatMap((row) => [row.actor_id, row.target_id]),
  );
  return rows.map((row) => toTransaction({ row, viewerId, balance: row.balance }, people));
}
