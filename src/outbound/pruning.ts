// Keeps the outbox small, whatever its receivers do.
import { setTimeout as sleep } from 'node:timers/promises';
import { DAY_SECONDS, nowSeconds } from '../base/time.ts';
import type { Database } from '../database/database.ts';
import { WEBHOOK_LIMITS } from './limits.ts';
import { findReceivers } from './receivers.ts';

/** For each receiver. Beyond either number, the oldest go. */
const MOST = { finished: WEBHOOK_LIMITS.listedDeliveries, waiting: { webhook: 10_000, push: 100 } };
const RETENTION_DAYS = 30;
const ROWS_PER_DELETE = 500;

export async function pruneOutbox(database: Database, signal?: AbortSignal, most = MOST): Promise<void> {
  const deliveries = database.queries.selectFrom('outbound_deliveries');
  async function deleteAll(read: () => Promise<{ id: number }[]>): Promise<void> {
    while (!signal?.aborted) {
      const ids = (await read()).map(({ id }) => id);
      if (ids.length === 0) return;
      await database.retrying(() =>
        database.queries.deleteFrom('outbound_deliveries').where('id', 'in', ids).execute(),
      );
      // Another process can take SQLite's lock only in a pause.
      await sleep(1);
    }
  }

  // A receiver is removed without its account's lock, so a notification of that moment can still add a delivery.
  const orphans = deliveries
    .leftJoin('outbound_receivers as receiver', 'receiver.id', 'receiver_id')
    .select('outbound_deliveries.id')
    .where('receiver.id', 'is', null)
    .limit(ROWS_PER_DELETE);
  await deleteAll(() => orphans.execute());

  const crowded = await deliveries
    .select('receiver_id')
    .groupBy('receiver_id')
    .having((eb) => eb.fn.countAll(), '>', Math.min(most.finished, ...Object.values(most.waiting)))
    .execute();
  for (const { receiver_id } of crowded) {
    const [receiver] = await findReceivers(database.queries, { id: receiver_id });
    if (!receiver) continue;
    const own = deliveries.select('id').where('receiver_id', '=', receiver_id).orderBy('id', 'desc');
    const some = own.limit(ROWS_PER_DELETE);
    await deleteAll(() => some.where('due_at', 'is', null).offset(most.finished).execute());
    await deleteAll(() => some.where('due_at', 'is not', null).offset(most.waiting[receiver.kind]).execute());
  }

  // This goes by id, since no index has the times. Rows that a wrong clock dated in the future must not hold up the rest.
  const now = nowSeconds();
  const oldest = deliveries.select(['id', 'created_at']).where('created_at', '<=', now).orderBy('id');
  await deleteAll(async () =>
    (await oldest.limit(ROWS_PER_DELETE).execute()).filter(
      ({ created_at }) => created_at < now - RETENTION_DAYS * DAY_SECONDS,
    ),
  );
}
