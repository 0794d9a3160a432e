import { type Selectable, sql } from 'kysely';
import { inPages, rowsToRead } from '../api/paging.ts';
import type { Database } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import { dialectOf } from '../database/dialect-of.ts';
import { type Given, prepared, type Slot } from '../database/prepared.ts';
import type { Tables } from '../database/tables.ts';
import { NOTIFICATION_PAGE_SIZE, type NotificationPaging } from './schemas.ts';

const MAX_UNREAD_COUNT = 10_000;

export type NotificationRow = Selectable<Tables['notifications']> & { read_id: number | null };

/** Gives each row as its recipient sees it, with the people and things that it is about. */
export type Describe = (
  queries: Queries,
  userId: number,
  rows: readonly NotificationRow[],
) => Promise<{ id: number }[]>;

const selectOwn = (queries: Queries, userId: Given<number>) =>
  queries.selectFrom('notifications').where('user_id', '=', userId);

const selectReadId = (queries: Queries, userId: Given<number>) =>
  queries.selectFrom('profiles').select('read_notification_id').where('profiles.user_id', '=', userId);

/** The order names the person too, so that no plan goes through everyone's notifications by id. */
const selectInOrder = (queries: Queries, userId: Slot<number>, direction: 'asc' | 'desc') =>
  queries
    .selectFrom('notifications')
    .where(dialectOf(queries).equalsOnItsIndex('user_id', userId))
    .orderBy('user_id', direction)
    .orderBy('id', direction);

const selectPageOf = (direction: 'asc' | 'desc') =>
  prepared((queries, userId: Slot<number>, lastId: Slot<number>, limit: Slot<number>) =>
    selectInOrder(queries, userId, direction)
      .selectAll()
      .select(selectReadId(queries, userId).as('read_id'))
      .where('id', direction === 'asc' ? '>' : '<', lastId)
      .limit(limit),
  );
const [selectNewer, selectOlder] = [selectPageOf('asc'), selectPageOf('desc')];

const selectUnread = (queries: Queries, userId: Given<number>) => {
  const unread = selectOwn(queries, userId)
    .select('id')
    .where('id', '>', sql<number>`coalesce(${selectReadId(queries, userId)}, 0)`)
    .limit(MAX_UNREAD_COUNT);
  return queries.selectFrom(unread.as('unread')).select(({ fn }) => fn.countAll<number>().as('count'));
};

const selectReadState = prepared((queries, userId: Slot<number>) =>
  selectUnread(queries, userId).select(selectReadId(queries, userId).as('read_id')),
);

/** The newest first. */
export async function listNotifications(
  queries: Queries,
  userId: number,
  paging: NotificationPaging,
  describe: Describe,
) {
  const lastId = paging.lastNotificationID ?? Number.MAX_SAFE_INTEGER;
  const rows = await selectOlder(queries, userId, lastId, rowsToRead(paging.limit, NOTIFICATION_PAGE_SIZE));
  const notifications = await describe(queries, userId, rows);
  const [state] = await selectReadState(queries, userId);
  return {
    notifications,
    unreadCount: state?.count ?? 0,
    lastReadID: state?.read_id ?? 0,
    pagination: { lastNotificationID: rows.at(-1)?.id ?? null },
  };
}

/** The oldest first. */
export function readNewerThan(
  queries: Queries,
  userId: number,
  afterId: number,
  limit: number,
): Promise<NotificationRow[]> {
  return selectNewer(queries, userId, afterId, limit);
}

/** Leaves out those that have been withdrawn. */
export function readByIds(
  queries: Queries,
  userId: number,
  ids: readonly number[],
): Promise<NotificationRow[]> {
  return selectOwn(queries, userId)
    .selectAll()
    .select(selectReadId(queries, userId).as('read_id'))
    .where('id', 'in', ids)
    .execute();
}

/** It leaves out the transactions and comments. The export lists the person's own separately, and must not have others'. */
export function exportNotifications(queries: Queries, userId: number): AsyncIterable<{ id: number }> {
  const own = selectOwn(queries, userId).select([
    'id',
    'type',
    'created_at as dateCreated',
    'actor_id as actorID',
    'transaction_id as transactionID',
  ]);
  return inPages((afterId) => own.where('id', '>', afterId).orderBy('id').limit(500).execute());
}

const selectLatestId = prepared((queries, userId: Slot<number>) =>
  selectInOrder(queries, userId, 'desc').select('id').limit(1),
);

/** Gives 0 if the person has none. */
export async function latestNotificationId(queries: Queries, userId: number): Promise<number> {
  return (await selectLatestId(queries, userId))[0]?.id ?? 0;
}

export async function countUnread(queries: Queries, userId: number): Promise<number> {
  return (await selectReadState(queries, userId))[0]?.count ?? 0;
}

/** By account, in one statement. It is for up to a few hundred. */
export async function countUnreadOfEach(
  queries: Queries,
  userIds: readonly number[],
): Promise<Map<number, number>> {
  const [first, ...others] = userIds.map((userId) =>
    selectUnread(queries, userId).select(sql.lit(userId).as('id')),
  );
  const rows = first ? await first.unionAll(others).execute() : [];
  return new Map(rows.map(({ id, count }) => [id, count]));
}

/** Gives how many are still unread. The mark never moves back, nor past what there is. */
export function markRead(
  database: Database,
  userId: number,
  upToId = Number.MAX_SAFE_INTEGER,
): Promise<number> {
  return database.transaction(async ({ queries }) => {
    const readId = Math.min(upToId, await latestNotificationId(queries, userId));
    await queries
      .updateTable('profiles')
      .set({ read_notification_id: readId })
      .where('user_id', '=', userId)
      .where((eb) => eb.or([eb('read_notification_id', 'is', null), eb('read_notification_id', '<', readId)]))
      .execute();
    return countUnread(queries, userId);
  });
}
