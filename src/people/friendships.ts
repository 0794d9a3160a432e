import { type Expression, expressionBuilder, type SqlBool, sql } from 'kysely';
import { nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import { type Given, prepared, type Slot } from '../database/prepared.ts';
import type { Tables } from '../database/tables.ts';

type Stored = Tables['friendships']['relationship'];

/** A friendship row, as one of its two people sees it. */
export type FriendshipStatus = 'friend' | 'youRequested' | 'theyRequested';

const STORED_AS: Record<FriendshipStatus, { forUser1: Stored; forUser2: Stored }> = {
  friend: { forUser1: 'friend', forUser2: 'friend' },
  youRequested: { forUser1: 'user1Requested', forUser2: 'user2Requested' },
  theyRequested: { forUser1: 'user2Requested', forUser2: 'user1Requested' },
};

function storedAs(status: FriendshipStatus, viewerId: number, otherId: number): Stored {
  return STORED_AS[status][viewerId < otherId ? 'forUser1' : 'forUser2'];
}

function pairOf(oneId: number, otherId: number): { user1_id: number; user2_id: number } {
  return { user1_id: Math.min(oneId, otherId), user2_id: Math.max(oneId, otherId) };
}

/** A subquery for the ids of everyone who has this status with the user. */
export function idsWithStatus(userId: Given<number>, status: FriendshipStatus) {
  const eb = expressionBuilder<Tables, never>();
  const rows = eb.selectFrom('friendships');
  const { forUser1, forUser2 } = STORED_AS[status];
  const higher = rows
    .select('user2_id as id')
    .where('user1_id', '=', userId)
    .where('relationship', '=', forUser1);
  const lower = rows
    .select('user1_id as id')
    .where('user2_id', '=', userId)
    .where('relationship', '=', forUser2);
  // Given a bare UNION after IN, MariaDB runs it again for every row of the outer table.
  return eb.selectFrom(higher.unionAll(lower).as('related')).select('related.id');
}

/** Looks one pair up, so its cost does not grow with the number of friends. */
export function areFriends(userId: Given<number>, otherId: Expression<number>): Expression<SqlBool> {
  const [lower, higher] = [sql`<`, sql`>`].map(
    (side) => sql`case when ${otherId} ${side} ${userId} then ${otherId} else ${userId} end`,
  );
  return sql`exists (select 1 from friendships where user1_id = ${lower} and user2_id = ${higher} and relationship = 'friend')`;
}

export async function findFriendship(
  queries: Queries,
  viewerId: number,
  otherId: number,
): Promise<FriendshipStatus | 'none'> {
  const row = await queries
    .selectFrom('friendships')
    .select('relationship')
    .where((eb) => eb.and(pairOf(viewerId, otherId)))
    .executeTakeFirst();
  if (!row) return 'none';
  if (row.relationship === 'friend') return 'friend';
  return row.relationship === storedAs('youRequested', viewerId, otherId) ? 'youRequested' : 'theyRequested';
}

export async function friendsOfAny(queries: Queries, userIds: readonly number[]): Promise<number[]> {
  const side = (friend: 'user1_id' | 'user2_id', user: 'user1_id' | 'user2_id') =>
    queries
      .selectFrom('friendships')
      .select(`${friend} as id`)
      .where('relationship', '=', 'friend')
      .where(user, 'in', userIds);
  const rows = await side('user1_id', 'user2_id').union(side('user2_id', 'user1_id')).execute();
  return rows.map(({ id }) => id);
}

const selectFriendCount = prepared((queries, userId: Slot<number>) =>
  queries
    .selectFrom(idsWithStatus(userId, 'friend').as('friends'))
    .select(({ fn }) => fn.countAll<number>().as('count')),
);

export async function countFriends(queries: Queries, userId: number): Promise<number> {
  return (await selectFriendCount(queries, userId))[0]?.count ?? 0;
}

export async function storeFriendship(
  queries: Queries,
  viewerId: number,
  otherId: number,
  status: FriendshipStatus | 'none',
): Promise<void> {
  const pair = pairOf(viewerId, otherId);
  await queries
    .deleteFrom('friendships')
    .where((eb) => eb.and(pair))
    .execute();
  if (status === 'none') return;
  const row = { ...pair, relationship: storedAs(status, viewerId, otherId), updated_at: nowSeconds() };
  await queries.insertInto('friendships').values(row).execute();
}
