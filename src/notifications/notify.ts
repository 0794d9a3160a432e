// Writing notifications, and taking them back.
import { type Expression, expressionBuilder, type SqlBool, sql } from 'kysely';
import { chunksOf } from '../base/lists.ts';
import { nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import type { Tables } from '../database/tables.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import type { Account } from '../ledger/accounts.ts';
import { addDeliveries } from './outbox.ts';
import { type NOTIFICATION_TYPES, SOCIAL_TYPES } from './types.ts';

const RECIPIENTS_PER_UPDATE = 1000;

const eb = expressionBuilder<Tables, 'notifications'>();

export type LockedAccounts = Pick<ReadonlyMap<number, Account>, 'get'>;

export interface Notice {
  /** Who is told. */
  user_id: number;
  type: (typeof NOTIFICATION_TYPES)[number];
  actor_id: number;
  transaction_id?: number;
  comment_id?: number;
  transfer_id?: number;
  subject_id?: number;
}

/**
 * Hold the recipients' ledger accounts. One person's notifications then commit in the order of their ids, so that a
 * stream which goes on after an id misses none.
 *
 * @param locked Those accounts, as their lock read them.
 */
export async function notify(
  transaction: DatabaseTransaction,
  locked: LockedAccounts,
  notices: readonly Notice[],
): Promise<void> {
  const created_at = nowSeconds();
  const rows = notices.map((notice) => ({
    user_id: notice.user_id,
    type: notice.type,
    actor_id: notice.actor_id,
    transaction_id: notice.transaction_id ?? null,
    comment_id: notice.comment_id ?? null,
    transfer_id: notice.transfer_id ?? null,
    subject_id: notice.subject_id ?? null,
    created_at,
  }));
  const hasReceivers = ({ user_id }: { user_id: number }): boolean => {
    const account = locked.get(user_id);
    // Otherwise a caller that forgot the lock would silently send no webhook and no push.
    if (!account) throw new Error(`Ledger account ${user_id} was notified without its lock.`);
    return account.has_receivers === 1;
  };
  if (!rows.some(hasReceivers)) return transaction.insertRows('notifications', rows);
  const ids = await transaction.insertReturningIds('notifications', rows);
  const stored = rows.map((row, place) => ({ ...row, id: Number(ids[place]) }));
  await addDeliveries(transaction, stored.filter(hasReceivers));
}

/**
 * Takes back the social notifications that match.
 *
 * @param recipientIds Whose streams are to count their unread ones again. Hold their ledger accounts.
 */
export function withdraw(
  queries: Queries,
  match: Partial<Notice>,
  recipientIds: readonly number[],
): Promise<void> {
  return remove(queries, eb.and([isOfTypes(SOCIAL_TYPES), eb.and(match)]), recipientIds);
}

/**
 * Takes back someone's social notifications from all who have them, as far as they meet the conditions. Since the
 * recipients' accounts are not held, this can lose a deadlock, after which the transaction is tried again.
 */
export async function withdrawFromAll(
  queries: Queries,
  actorId: number,
  ...conditions: Expression<SqlBool>[]
): Promise<void> {
  const isMeant = eb.and([eb('actor_id', '=', actorId), isOfTypes(SOCIAL_TYPES), ...conditions]);
  const recipients = await queries
    .selectFrom('notifications')
    .select('user_id')
    .distinct()
    .where(isMeant)
    .orderBy('user_id')
    .execute();
  if (recipients.length === 0) return;
  await remove(
    queries,
    isMeant,
    recipients.map(({ user_id }) => user_id),
  );
}

/** Takes back the notifications of these requests, and their reminders. */
export function withdrawRequestNotices(
  queries: Queries,
  transactionIds: readonly number[],
  recipientIds: readonly number[],
): Promise<void> {
  const isOfRequest = isOfTypes(['request_received', 'request_reminder']);
  return remove(queries, eb.and([isOfRequest, eb('transaction_id', 'in', transactionIds)]), recipientIds);
}

// Each list of types has a partial index. SQLite uses it only for a query that spells out the same list.
const isOfTypes = (types: readonly Notice['type'][]) =>
  eb(
    'type',
    'in',
    types.map((type) => sql.lit(type)),
  );

async function remove(
  queries: Queries,
  condition: Expression<SqlBool>,
  recipientIds: readonly number[],
): Promise<void> {
  const { numDeletedRows } = await queries.deleteFrom('notifications').where(condition).executeTakeFirst();
  if (numDeletedRows > 0n) await wakeStreams(queries, recipientIds);
}

/** Makes these people's open streams send their status, on which an app reads its page again. */
export async function wakeStreams(queries: Queries, userIds: readonly number[]): Promise<void> {
  for (const some of chunksOf(userIds, RECIPIENTS_PER_UPDATE))
    await queries
      .updateTable('profiles')
      .set({ withdrawal_count: sql`coalesce(withdrawal_count, 0) + 1` })
      .where('user_id', 'in', some)
      .execute();
}
