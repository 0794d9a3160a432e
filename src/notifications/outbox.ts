// Writing the outbox, from which `outbound/` sends notifications on to webhooks and push services.
import { randomUUID } from 'node:crypto';
import type { Insertable } from 'kysely';
import { chunksOf } from '../base/lists.ts';
import type { Tables } from '../database/tables.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';

const ACCOUNTS_PER_STATEMENT = 1000;

interface Cause {
  /** The notification's. A test has none. */
  id: number | null;
  type: string;
  created_at: number;
}

export function newDelivery(
  receiver_id: number,
  { id, type, created_at }: Cause,
): Insertable<Tables['outbound_deliveries']> {
  const message_id = `msg_${randomUUID()}`;
  return { receiver_id, message_id, notification_id: id, type, created_at, due_at: created_at, attempts: 0 };
}

/** Adds a delivery for each receiver of each notification. Hold the recipients' ledger accounts. */
export async function addDeliveries(
  transaction: DatabaseTransaction,
  notifications: readonly (Cause & { user_id: number })[],
): Promise<void> {
  const accountIds = [...new Set(notifications.map(({ user_id }) => user_id))];
  const receiverIds = await findReceiverIds(transaction, accountIds);
  await transaction.insertRows(
    'outbound_deliveries',
    notifications.flatMap(
      (cause) => receiverIds.get(cause.user_id)?.map((id) => newDelivery(id, cause)) ?? [],
    ),
  );
}

/** By account. It also unmarks those that have none left: a receiver can end where its account's lock is not to be had. */
async function findReceiverIds(
  { queries }: DatabaseTransaction,
  accountIds: readonly number[],
): Promise<Map<number, number[]>> {
  const found = new Map<number, number[]>();
  for (const some of chunksOf(accountIds, ACCOUNTS_PER_STATEMENT)) {
    const receivers = await queries
      .selectFrom('outbound_receivers')
      .select(['id', 'account_id'])
      .where('account_id', 'in', some)
      .execute();
    for (const { id, account_id } of receivers) found.set(account_id, [...(found.get(account_id) ?? []), id]);
    const without = some.filter((id) => !found.has(id));
    if (without.length > 0)
      await queries
        .updateTable('ledger_accounts')
        .set({ has_receivers: null })
        .where('id', 'in', without)
        .execute();
  }
  return found;
}
