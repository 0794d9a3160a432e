import { type Expression, expressionBuilder, type SqlBool } from 'kysely';
import { missingField } from '../api/errors.ts';
import { rowsToRead } from '../api/paging.ts';
import type { Queries } from '../database/dialect.ts';
import type { Tables } from '../database/tables.ts';
import { checkInSight } from '../people/blocks.ts';
import { tiedIds } from '../people/friendships.ts';
import { findParties, unknownPerson } from '../people/persons.ts';
import { selectVisible, selectVisibleRows, toTransactions } from './reading.ts';
import {
  type FeedQuery,
  type OutstandingQuery,
  PAGE_SIZE,
  type Paging,
  type Transaction,
  type TransactionPage,
} from './schemas.ts';
import { mayHaveBeenVisibleTo } from './visibility.ts';

type Condition = Expression<SqlBool>;

const eb = expressionBuilder<Tables, 'transactions'>();

/** Settled transactions, in the order of their transfers, the latest first. */
export async function readFeed(
  queries: Queries,
  viewerId: number,
  query: FeedQuery,
): Promise<TransactionPage> {
  const scopes = await scopesOf(queries, viewerId, query);
  const settled = eb.and([
    eb('status', '=', 'settled'),
    eb('transfer_id', '<', await transferIdToStayBelow(queries, viewerId, query.lastTransactionID)),
    ...periodOf('completed_at', query),
  ]);
  return readPage(queries, viewerId, scopes, settled, 'transfer_id', query);
}

export function readOutstanding(
  queries: Queries,
  viewerId: number,
  { direction, ...paging }: OutstandingQuery,
): Promise<TransactionPage> {
  const pending = eb.and([
    eb('status', '=', 'pending'),
    eb('id', '<', paging.lastTransactionID ?? Number.MAX_SAFE_INTEGER),
    ...periodOf('created_at', paging),
  ]);
  const party = direction === 'incoming' ? 'target_id' : 'actor_id';
  const scopes = direction ? [eb(party, '=', viewerId)] : involving(viewerId);
  return readPage(queries, viewerId, scopes, pending, 'id', paging);
}

// Each scope is searched on its own index for one page, and the best of those make the answer.
// A single OR across both parties would have to sort their whole history.
async function readPage(
  queries: Queries,
  viewerId: number,
  scopes: Condition[],
  filter: Condition,
  order: 'id' | 'transfer_id',
  paging: Paging,
): Promise<TransactionPage> {
  const limit = rowsToRead(paging.limit, PAGE_SIZE);
  const candidates = scopes
    .map((scope) => selectVisible(queries, viewerId).select(order).where(scope).where(filter))
    .map((inScope) =>
      queries.selectFrom(inScope.orderBy(order, 'desc').limit(limit).as('page')).select(order),
    )
    .reduce((all, page) => all.unionAll(page));
  const positions = (await candidates.execute()).map((candidate) => Number(candidate[order]));
  if (positions.length === 0) return toPage([]);
  const rows = await selectVisibleRows(queries, viewerId)
    .where(order, 'in', positions)
    .where(filter)
    .orderBy(order, 'desc')
    .limit(limit)
    .execute();
  return toPage(await toTransactions(queries, viewerId, rows));
}

function toPage(data: Transaction[]): TransactionPage {
  return { pagination: { lastTransactionID: data.at(-1)?.id ?? null }, data };
}

function involving(userId: number): Condition[] {
  return [eb('actor_id', '=', userId), eb('target_id', '=', userId)];
}

async function scopesOf(queries: Queries, viewerId: number, query: FeedQuery): Promise<Condition[]> {
  const { feed = 'friends', partyID } = query;
  if (feed === 'friends') {
    const friends = tiedIds(viewerId, 'friend');
    return [...involving(viewerId), eb('actor_id', 'in', friends), eb('target_id', 'in', friends)];
  }
  if (partyID === undefined) {
    if (feed === 'betweenUs') throw missingField('partyID');
    return involving(viewerId);
  }
  if (!(await findParties(queries, [partyID])).has(partyID)) throw unknownPerson(partyID, 'partyID');
  await checkInSight(queries, viewerId, partyID, 'partyID');
  if (feed === 'user') return involving(partyID);
  return [
    eb.and({ actor_id: viewerId, target_id: partyID }),
    eb.and({ actor_id: partyID, target_id: viewerId }),
  ];
}

function periodOf(column: 'created_at' | 'completed_at', { before, after }: Paging): Condition[] {
  return [
    ...(before === undefined ? [] : [eb(column, '<', before)]),
    ...(after === undefined ? [] : [eb(column, '>', after)]),
  ];
}

// Any id is a place in the feed, and none is an error, so paging goes on when the last transaction has become
// hidden since. One that the viewer can never have seen stands where it was made, after the payment before it:
// its real place would tell whether and when a private request was approved.
async function transferIdToStayBelow(
  queries: Queries,
  viewerId: number,
  lastID: number | undefined,
): Promise<number> {
  if (lastID === undefined) return Number.MAX_SAFE_INTEGER;
  const nearest = await queries
    .selectFrom('transactions')
    .select(['id', 'transfer_id'])
    .where('id', '<=', lastID)
    .where('status', '=', 'settled')
    .where(eb.or([eb('action', '=', 'pay'), eb.and([eb('id', '=', lastID), mayHaveBeenVisibleTo(viewerId)])]))
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
  const transferId = nearest?.transfer_id ?? 0;
  return nearest?.id === lastID ? transferId : transferId + 1;
}
