// Cancelling the pending requests of someone who blocks another, or deletes their account. Nobody is notified.
// An older database can hold more than one commit could cancel in time. So all but the last few go first, in steps.
import { sql } from 'kysely';
import type { Actor } from '../../actors/actor.ts';
import { lockAndAuthorize } from '../../actors/authorization.ts';
import { eachPage } from '../../api/paging.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { withdrawRequestNotices } from '../../notifications/notify.ts';
import { causeOfBlockBy, SIDES, type TransactionRow } from './rows.ts';
import { selectUnsettledOf } from './unsettled.ts';

export const REQUESTS_PER_STEP = 1000;

/** The ids of the user's pending requests in both directions: with `otherId`, or else with anyone. */
async function* pagesOfPending(queries: Queries, userId: number, otherId?: number): AsyncGenerator<number[]> {
  for (const side of SIDES) {
    let pending = selectUnsettledOf(queries, 'pending', side, sql.val(userId))
      .select('id')
      .limit(REQUESTS_PER_STEP);
    if (otherId !== undefined)
      pending = pending.where(side === 'actor_id' ? 'target_id' : 'actor_id', '=', otherId);
    for await (const page of eachPage((afterId) => pending.where('id', '>', afterId).execute()))
      yield page.map(({ id }) => id);
  }
}

async function cancel(queries: Queries, ids: number[], userId: number, blockedId?: number): Promise<void> {
  // One may have been answered since its id was read.
  const pending = await queries
    .selectFrom('transactions')
    .select(['id', 'status'])
    .where('id', 'in', ids)
    .execute();
  const pendingIds = pending.filter(({ status }) => status === 'pending').map(({ id }) => id);
  if (pendingIds.length === 0) return;
  const cause =
    blockedId === undefined
      ? 'deletion'
      : sql<TransactionRow['cancel_cause']>`case when actor_id = ${userId}
          then ${sql.lit(causeOfBlockBy('actor_id'))} else ${sql.lit(causeOfBlockBy('target_id'))} end`;
  await queries
    .updateTable('transactions')
    .set({ status: 'cancelled', completed_at: nowSeconds(), cancel_cause: cause })
    .where('id', 'in', pendingIds)
    .execute();
  if (blockedId !== undefined) await withdrawRequestNotices(queries, pendingIds, [userId, blockedId]);
}

/** Comes before the block or the deletion. It leaves fewer than a step's worth in each direction, which is usually all. */
export async function cancelFlood(database: Database, actor: Actor, blockedId?: number): Promise<void> {
  for await (const ids of pagesOfPending(database.queries, actor.accountId, blockedId)) {
    if (ids.length < REQUESTS_PER_STEP) continue;
    await database.transaction(async (transaction) => {
      await lockAndAuthorize(transaction, actor, blockedId === undefined ? [] : [blockedId]);
      await cancel(transaction.queries, ids, actor.accountId, blockedId);
    });
  }
}

/** In the transaction of the block or the deletion, under its locks. A block also withdraws their notifications. */
export async function cancelRequests(queries: Queries, userId: number, blockedId?: number): Promise<void> {
  for await (const ids of pagesOfPending(queries, userId, blockedId))
    await cancel(queries, ids, userId, blockedId);
}
