import { nowSeconds } from '../base/time.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { newDelivery } from '../notifications/outbox.ts';
import type { Delivery } from './dispatch/claiming.ts';

/** Hold the receiver's ledger account. While one test is pending it gives that one, so that tests cannot flood an address. */
export async function queueTest(transaction: DatabaseTransaction, receiverId: number): Promise<Delivery> {
  const pendingTest = transaction.queries
    .selectFrom('outbound_deliveries')
    .selectAll()
    .where('receiver_id', '=', receiverId)
    .where('notification_id', 'is', null)
    .where('due_at', 'is not', null);
  const pending = await pendingTest.executeTakeFirst();
  if (pending) return pending;
  const test = newDelivery(receiverId, { id: null, type: 'test', created_at: nowSeconds() });
  await transaction.insertRows('outbound_deliveries', [test]);
  return pendingTest.executeTakeFirstOrThrow();
}
