import { type Expression, type SqlBool, sql } from 'kysely';
import { ApiError } from '../../api/errors.ts';
import { distinctValues } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import { isAmong } from '../../database/dialect-of.ts';
import { type Given, prepared, type Slot } from '../../database/prepared.ts';
import { findParties } from '../../people/persons.ts';
import type { Person } from '../../people/schemas.ts';
import type { Transaction, TransactionPage } from '../schemas.ts';
import { byIdOf, type Reactions, SIDES, type TransactionRow, toTransaction } from './rows.ts';
import { type Relations, reactionSeenBy, visibleTo } from './visibility.ts';

export type ReadRow = TransactionRow & Reactions & { balance: number };

/** Every member's read starts here, so none can forget who is looking. */
export function selectVisible(queries: Queries, viewerId: Given<number>) {
  return queries.selectFrom('transactions').where(visibleTo(viewerId));
}

/** Only for the viewer's own transactions. Nobody else sees one whose party has a block with them. */
function blockerAmongParties(viewerId: Given<number>) {
  const otherId = sql`transactions.actor_id + transactions.target_id - ${viewerId}`;
  const hasBlocked = (blockerId: unknown, blockedId: unknown) =>
    sql`(select blocker_id from blocks where blocker_id = ${blockerId} and blocked_id = ${blockedId})`;
  return sql<number | null>`case when ${viewerId} in (transactions.actor_id, transactions.target_id)
    then coalesce(${hasBlocked(viewerId, otherId)}, ${hasBlocked(otherId, viewerId)}) end`;
}

/** Only whoever split a bill learns that a request is one of several. */
function ownSplitId(viewerId: Given<number>) {
  return sql<number | null>`case when transactions.action = 'request' and transactions.actor_id = ${viewerId}
    then (select split_id from split_shares where transaction_id = transactions.id) end`;
}

/** Whole rows. Each of the viewer's own has their balance after it, or their current one if it has moved no money. */
export function selectVisibleRows(queries: Queries, viewerId: Given<number>, relations?: Relations) {
  return selectRowsWhere(queries, viewerId, visibleTo(viewerId, relations));
}

/** @param mayBeSeen One of the conditions in `visibility.ts`. */
export function selectRowsWhere(queries: Queries, viewerId: Given<number>, mayBeSeen: Expression<SqlBool>) {
  return queries
    .selectFrom('transactions')
    .where(mayBeSeen)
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
      const isOwn = eb.or([eb('actor_id', '=', viewerId), eb('target_id', '=', viewerId)]);
      return eb
        .case()
        .when(isOwn)
        .then(eb.fn<number>('coalesce', [afterwards, current]))
        .else(eb.lit(0))
        .end()
        .as('balance');
    })
    .select((eb) => {
      const count = eb.fn.countAll<number>().as('count');
      const likes = eb.selectFrom('likes').select(count).whereRef('transaction_id', '=', 'transactions.id');
      const comments = eb
        .selectFrom('comments')
        .select(count)
        .whereRef('transaction_id', '=', 'transactions.id');
      const isSeen = reactionSeenBy(viewerId);
      return [
        likes.where(isSeen).$asScalar().$notNull().as('likes_count'),
        likes.where('user_id', '=', viewerId).$asScalar().$notNull().as('own_likes_count'),
        comments.where(isSeen).$asScalar().$notNull().as('comments_count'),
      ];
    })
    .select([blockerAmongParties(viewerId).as('blocker_id'), ownSplitId(viewerId).as('split_id')]);
}

const selectById = prepared((queries, viewerId: Slot<number>, id: Slot<number>) =>
  selectVisibleRows(queries, viewerId).where('id', '=', id),
);

export async function getVisibleRow(queries: Queries, viewerId: number, id: number): Promise<ReadRow> {
  const [row] = await selectById(queries, viewerId, id);
  if (!row) throw unknownTransaction();
  return row;
}

const selectByIds = prepared((queries, viewerId: Slot<number>, ids: Slot<readonly number[]>) =>
  selectVisibleRows(queries, viewerId).where(isAmong(queries, 'id', ids)),
);

/** Those that the viewer may see, in any order. */
export async function findVisibleRows(
  queries: Queries,
  viewerId: number,
  ids: readonly number[],
): Promise<ReadRow[]> {
  return ids.length === 0 ? [] : selectByIds(queries, viewerId, ids);
}

export const unknownTransaction = (): ApiError =>
  new ApiError(404, 'transaction_not_found', 'There is no such transaction, or it is not yours to see.');

export async function getTransaction(queries: Queries, viewerId: number, id: number): Promise<Transaction> {
  const [transaction] = await toTransactions(queries, viewerId, [await getVisibleRow(queries, viewerId, id)]);
  return transaction as Transaction;
}

export async function toTransactions(
  queries: Queries,
  viewerId: number,
  rows: ReadRow[],
): Promise<Transaction[]> {
  const people = await findParties(queries, [...distinctValues(rows, SIDES), ...byIdsOf(rows, viewerId)]);
  return rows.map((row) => presentRow(row, viewerId, people));
}

export const byIdsOf = (rows: readonly TransactionRow[], viewerId: number): number[] =>
  rows.flatMap((row) => byIdOf(row, viewerId) ?? []);

export function presentRow(row: ReadRow, viewerId: number, people: ReadonlyMap<number, Person>): Transaction {
  return toTransaction({ row, viewerId, balance: row.balance, reactions: row }, people);
}

export async function toPage(queries: Queries, viewerId: number, rows: ReadRow[]): Promise<TransactionPage> {
  return {
    pagination: { lastTransactionID: rows.at(-1)?.id ?? null },
    data: await toTransactions(queries, viewerId, rows),
  };
}
