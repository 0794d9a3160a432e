// Stopping standing orders in the commit that has the cause. A block that is lifted before the next run still counts.
import type { Selectable } from 'kysely';
import type { Queries } from '../database/dialect.ts';
import type { Tables } from '../database/tables.ts';
import type { StopReason } from './stop-reasons.ts';

type Match = Partial<
  Pick<Selectable<Tables['standing_orders']>, 'id' | 'actor_id' | 'member_id' | 'target_id'>
>;

/** The order falls due at once, so that the runner tells its owner, whose account may not be locked here. */
export const stoppedFor = (stop_reason: StopReason) =>
  ({ status: 'stopped', stop_reason, is_live: 0, next_due_at: 0 }) as const;

/** Hold the lock of one of the accounts that `match` names. */
export async function stopOrders(queries: Queries, match: Match, reason: StopReason): Promise<void> {
  await queries
    .updateTable('standing_orders')
    .set(stoppedFor(reason))
    .where((eb) => eb.and({ ...match, is_live: 1 }))
    .execute();
}

export async function stopOrdersOnBlock(
  queries: Queries,
  blockerId: number,
  blockedId: number,
): Promise<void> {
  await stopOrders(queries, { actor_id: blockerId, target_id: blockedId }, 'block');
  await stopOrders(queries, { actor_id: blockedId, target_id: blockerId }, 'unavailable');
  // A shared account's other members are not to learn of one member's block either.
  await stopOrders(queries, { member_id: blockerId, target_id: blockedId }, 'unavailable');
  await stopOrders(queries, { member_id: blockedId, target_id: blockerId }, 'unavailable');
}
