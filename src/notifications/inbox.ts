import { type Selectable, sql } from 'kysely';
import { inPages, rowsToRead } from '../api/paging.ts';
import type { Database } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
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

const selectOwn = (queries: Queries, userId: number) =>
  queries.selectFrom('notifications').where('user_id', '=', userId);

const selectReadId = (queries: Queries, userId: number) =>
  queries.selectFrom('profiles').select('read_notification_id').where('profiles.user_id', '=', userId);

const selectRows = (queries: Queries, userId: number) =>
  selectOwn(queries, userId).selectAll().select(selectReadId(queries, userId).as('read_id'));

/** The newest first. */
export async function listNotifications(
  queries: Queries,
  userId: number,
  paging: NotificationPaging,
  describe: Describe,
) {
  const rows = await selectRows(queries, userId)
    .where('id', '<', paging.lastNotificationID ?? Number.MAX_SAFE_INTEGER)
    .orderBy('id', 'desc')
    .limit(rowsToRead(paging.limit, NOTIFICATION_PAGE_SIZE))
    .execute();
  return {
    notifications: await describe(queries, userId, rows),
    unreadCount: await countUnread(queries, userId),
    lastReadID: await findReadId(queries, userId),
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
  return selectRows(queries, userId).where('id', '>', afterId).orderBy('id').limit(limit).execute();
}

/** Leaves out those that have been withdrawn. */
export function readByIds(
  queries: Queries,
  userId: number,
  ids: readonly number[],
): Promise<NotificationRow[]> {
  return selectRows(queries, userId).where('id', 'in', ids).execute();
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

/** Gives 0 if the person has none. */
export async function latestNotificationId(queries: Queries, userId: number): Promise<number> {
  return (
    (await selectOwn(queries, userId).select('id').orderBy('id', 'desc').limit(1).executeTakeFirst())?.id ?? 0
  );
}

async function findReadId(queries: Queries, userId: number): Promise<number> {
  return (await selectReadId(queries, userId).executeTakeFirst())?.read_notification_id ?? 0;
}

export async function countUnread(queries: Queries, userId: number): Promise<number> {
  const readId = await findReadId(queries, userId);
  const unread = selectOwn(queries, userId).select('id').where('id', '>', readId).limit(MAX_UNREAD_COUNT);
  const { count } = await queries
    .selectFrom(unread.as('unread'))
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .executeTakeFirstOrThrow();
  return count;
}

/** By account, in one statement. It is for up to a few hundred. */
export async function countUnreadOfEach(
  queries: Queries,
  userIds: readonly number[],
): Promise<Map<number, number>> {
  const [first, ...others] = userIds.map((userId) => {
    const unread = selectOwn(queries, userId)
      .select('id')
      .where('id', '>', sql<number>`coalesce(${selectReadId(queries, userId)}, 0)`)
      .limit(MAX_UNREAD_COUNT);
    return queries
      .selectFrom(unread.as('unread'))
      .select(({ fn }) => [sql.lit(userId).as('id'), fn.countAll<number>().as('count')]);
  });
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
