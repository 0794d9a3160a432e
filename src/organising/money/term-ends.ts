// A reset cancels its people's pending requests and stops their standing orders, in both directions.

import type { Actor } from '../../actors/actor.ts';
import { chunksOf } from '../../base/lists.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import type { Batch, BatchPart } from '../../payments/commands/batch.ts';
import { Transactions } from '../../payments/commands/parts/transactions.ts';
import { REQUESTS_PER_STEP } from '../../payments/transactions/cancelling.ts';
import { SIDES } from '../../payments/transactions/rows.ts';
import { selectUnsettled } from '../../payments/transactions/unsettled.ts';
import { OrderStanding } from '../../schedules/commands/order-standing.ts';
import { stopOrdersOnReset } from '../../schedules/stopping.ts';
import { changeAsStaff } from '../staff-change.ts';

/** With more than this many on one side, they are cancelled in steps before the reset. */
const MAX_AT_ONCE = 10 * REQUESTS_PER_STEP;
const NO_LIMIT = Number.MAX_SAFE_INTEGER;

const SELECT_PENDING_ON_EACH_SIDE = SIDES.map((side) =>
  prepared((queries, userIds: Slot<readonly number[]>, limit: Slot<number>) =>
    selectUnsettled(queries, 'pending')
      .select(['id', 'actor_id'])
      .where(isAmong(queries, side, userIds))
      .limit(limit),
  ),
);

async function cancel(queries: Queries, requests: readonly { id: number }[]): Promise<void> {
  for (const some of chunksOf(requests, REQUESTS_PER_STEP))
    await queries
      .updateTable('transactions')
      .set({ status: 'cancelled', completed_at: nowSeconds(), cancel_cause: 'reset' })
      .where(
        'id',
        'in',
        some.map(({ id }) => id),
      )
      .where('status', '=', 'pending')
      .execute();
}

/** Comes before a reset, and does nothing unless there are more requests than its one commit could cancel in time. */
export async function cancelFloodOf(
  database: Database,
  actor: Actor,
  userIds: readonly number[],
): Promise<void> {
  for (const selectPending of SELECT_PENDING_ON_EACH_SIDE)
    while (true) {
      const requests = await selectPending(database.queries, userIds, MAX_AT_ONCE);
      if (requests.length < MAX_AT_ONCE) break;
      const askerIds = [...new Set(requests.map(({ actor_id }) => actor_id))];
      await changeAsStaff(database, actor, { permission: 'mint', userIds: askerIds }, ({ transaction }) =>
        cancel(transaction.queries, requests),
      );
    }
}

/** Cancels the requests in the reset's own commit. */
export class TermEnds implements BatchPart {
  readonly #batch: Batch;
  readonly #userIds: (readonly number[])[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  add(userIds: readonly number[]): void {
    this.#batch.undo.push(this.#userIds, userIds);
    this.#batch.use(Transactions).treatAsCancelled(userIds);
    this.#batch.use(OrderStanding).treatAsReset(userIds);
  }

  /** It goes last, and so also cancels a request that this batch has made, and spares one that was approved before the reset. */
  async finish(): Promise<void> {
    const { queries } = this.#batch.transaction;
    for (const selectPending of SELECT_PENDING_ON_EACH_SIDE)
      await cancel(queries, await selectPending(queries, this.#userIds.flat(), NO_LIMIT));
    await stopOrdersOnReset(queries, this.#userIds.flat());
  }
}
