// Making a delivery's request, from what its recipient may see at this moment.
import type { Queries } from '../../database/dialect.ts';
import { type NotificationRow, readByIds } from '../../notifications/inbox.ts';
import type { OutboundRequest } from '../calls/caller.ts';
import type { NotSent, ReceiverKinds } from '../receiver-kind.ts';
import type { Claim } from './claiming.ts';

export interface Sending<Notification> {
  describe(queries: Queries, userId: number, rows: readonly NotificationRow[]): Promise<Notification[]>;
  kinds: ReceiverKinds<Notification>;
}

export async function prepare<Notification>(
  queries: Queries,
  { describe, kinds }: Sending<Notification>,
  { delivery, receiver }: Claim,
): Promise<OutboundRequest | NotSent> {
  const { account_id, maker_id } = receiver;
  const { message_id, notification_id, type, created_at } = delivery;
  const kind = kinds[receiver.kind];
  if (!kind || !(await areActive(queries, [account_id, maker_id]))) return 'not_allowed';
  const message = { id: message_id, type, createdAt: created_at };
  if (notification_id === null) return kind.prepare(queries, receiver, message);
  const rows = await readByIds(queries, account_id, [notification_id]);
  // It has been withdrawn.
  if (rows.length === 0) return 'unwanted';
  const [notification] = await describe(queries, account_id, rows);
  return kind.prepare(queries, receiver, { ...message, notification });
}

async function areActive(queries: Queries, userIds: readonly number[]): Promise<boolean> {
  const active = await queries
    .selectFrom('users')
    .select('id')
    .where('id', 'in', userIds)
    .where('deleted_at', 'is', null)
    .where('suspended_at', 'is', null)
    .execute();
  return active.length === new Set(userIds).size;
}
