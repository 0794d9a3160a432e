// Storing how attempts have ended, many in one commit.
import { byId } from '../../base/lists.ts';
import type { Database } from '../../database/database.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import type { NotSent, ReceiverKinds, Verdict } from '../receiver-kind.ts';
import { removeReceivers } from '../receivers.ts';
import type { Claim } from './claiming.ts';
import { nextAttemptAt } from './retries.ts';

export interface Attempt extends Claim {
  /** `interrupted`: the server stopped, or lost its database. That is not the receiver's failure, and does not count. */
  outcome: Verdict | NotSent | 'interrupted';
  endedAt: number;
  status?: number;
  /** Only if a call was made. */
  isSlow?: boolean;
}

export function record<Notification>(
  database: Database,
  kinds: ReceiverKinds<Notification>,
  attempts: readonly Attempt[],
): Promise<void> {
  return database.transaction(async (transaction) => {
    // Receivers come first, as they do when one is deleted.
    await endGone(transaction, kinds, attempts);
    await markSlow(transaction, attempts);
    const { queries } = transaction;
    const current = await keepCurrent(transaction, attempts);
    const unwantedIds = current.flatMap(({ outcome, delivery }) =>
      outcome === 'unwanted' ? delivery.id : [],
    );
    if (unwantedIds.length > 0)
      await queries.deleteFrom('outbound_deliveries').where('id', 'in', unwantedIds).execute();
    const kept = current.filter(({ outcome }) => outcome !== 'unwanted');
    await transaction.updateRows('outbound_deliveries', kept.map(toColumns));
  });
}

/** An attempt that outlasted its lease has been repeated. It then counts only if it has delivered. */
async function keepCurrent(
  { queries }: DatabaseTransaction,
  attempts: readonly Attempt[],
): Promise<Attempt[]> {
  const rows = await queries
    .selectFrom('outbound_deliveries')
    .selectAll()
    .where(
      'id',
      'in',
      attempts.map(({ delivery }) => delivery.id),
    )
    .orderBy('id')
    .forUpdate()
    .execute();
  return rows.flatMap((stored) => {
    const own = stored.due_at === null ? [] : attempts.filter(({ delivery }) => delivery.id === stored.id);
    const counted =
      own.find(({ outcome }) => outcome === 'delivered') ??
      own.find(({ delivery }) => delivery.attempts === stored.attempts);
    return counted ? { ...counted, delivery: stored } : [];
  });
}

function dueAfter({ outcome, delivery, endedAt }: Attempt): number | null {
  if (outcome === 'interrupted') return endedAt;
  // Whoever sends a test is waiting to learn how it went.
  const isTest = delivery.notification_id === null;
  return outcome === 'retry' && !isTest ? nextAttemptAt(delivery.attempts, endedAt) : null;
}

function failureOf({ outcome, status }: Attempt): string | null {
  if (outcome === 'delivered') return null;
  if (outcome === 'not_allowed' || outcome === 'secret_changed') return outcome;
  return status === undefined ? 'unreachable' : 'refused';
}

function toColumns(attempt: Attempt) {
  const { id, attempts, status_code, failure } = attempt.delivery;
  const due_at = dueAfter(attempt);
  if (attempt.outcome === 'interrupted') return { id, due_at, attempts: attempts - 1, status_code, failure };
  return { id, due_at, attempts, status_code: attempt.status ?? null, failure: failureOf(attempt) };
}

async function endGone<Notification>(
  transaction: DatabaseTransaction,
  kinds: ReceiverKinds<Notification>,
  attempts: readonly Attempt[],
): Promise<void> {
  const ids = attempts.flatMap(({ outcome, receiver }) => (outcome === 'gone' ? receiver.id : []));
  if (ids.length === 0) return;
  const { queries } = transaction;
  const receivers = queries.selectFrom('outbound_receivers').selectAll().where('id', 'in', ids);
  for (const receiver of await receivers.orderBy('id').forUpdate().execute())
    await (kinds[receiver.kind]?.end?.(transaction, receiver) ?? removeReceivers(queries, [receiver]));
}

async function markSlow({ updateRows }: DatabaseTransaction, attempts: readonly Attempt[]): Promise<void> {
  const changes = attempts.flatMap(({ isSlow, receiver: { id, is_slow } }) =>
    isSlow === undefined || isSlow === Boolean(is_slow) ? [] : { id, is_slow: isSlow ? 1 : null },
  );
  await updateRows('outbound_receivers', [...byId(changes).values()]);
}
