import type { Actor } from '../../actors/actor.ts';
import { ApiError, TooManyTries } from '../../api/errors.ts';
import { distinctValues } from '../../base/lists.ts';
import { DAY_SECONDS, nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { type LockedAccounts, notify } from '../../notifications/notify.ts';
import type { Transaction } from '../schemas.ts';
import { changeVisible } from './locking.ts';
import { getTransaction } from './reading.ts';
import { notPending, type TransactionRow } from './rows.ts';

export function remind(database: Database, actor: Actor, id: number): Promise<Transaction> {
  const viewerId = actor.accountId;
  return changeVisible(database, actor, id, async (transaction, request, locked) => {
    if (request.actor_id !== viewerId)
      throw new ApiError(
        403,
        'not_allowed',
        'Only the person who made a request can send a reminder.',
      ).withParams({ reason: 'not_the_asker' });
    if (request.status !== 'pending') throw notPending(request.status);
    await sendReminders(transaction, locked, [request]);
    return getTransaction(transaction.queries, viewerId, id);
  });
}

/**
 * Reminds of those requests that have had no reminder for 24 hours, and gives their number. It throws if that is none.
 *
 * @param pending At least one, read under its parties' locks.
 */
export async function sendReminders(
  transaction: DatabaseTransaction,
  locked: LockedAccounts,
  pending: readonly TransactionRow[],
): Promise<number> {
  const now = nowSeconds();
  const secondsToWait = ({ reminded_at }: TransactionRow): number =>
    reminded_at === null ? 0 : reminded_at + DAY_SECONDS - now;
  const due = pending.filter((request) => secondsToWait(request) <= 0);
  if (due.length === 0)
    throw new TooManyTries(
      'already_reminded',
      'A request can have only one reminder in 24 hours.',
      Math.min(...pending.map(secondsToWait)),
    );
  await transaction.queries
    .updateTable('transactions')
    .set({ reminded_at: now })
    .where('id', 'in', distinctValues(due, ['id']))
    .execute();
  await notify(
    transaction,
    locked,
    due.map(({ id, actor_id, target_id }) => ({
      user_id: target_id,
      type: 'request_reminder',
      actor_id,
      transaction_id: id,
    })),
  );
  return due.length;
}
