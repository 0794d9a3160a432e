// What stops standing orders, beside a block. Each is called in the transaction of its cause.
import { chunksOf } from '../base/lists.ts';
import type { Queries } from '../database/dialect.ts';
import { MINT } from '../ledger/transfers.ts';
import { stopOrders, stoppedFor } from '../payments/order-stops.ts';
import { SIDES } from '../payments/transactions/rows.ts';

const PEOPLE_PER_UPDATE = 1000;

/** For when a member may no longer pay or ask for a shared account. Hold that account's lock. */
export function stopOrdersOfMember(queries: Queries, accountId: number, memberId: number): Promise<void> {
  return stopOrders(queries, { actor_id: accountId, member_id: memberId }, 'membership');
}

/** For a suspension or a deletion: all orders by, to or through this person. Hold their account's lock. */
export async function stopOrdersInvolving(queries: Queries, userId: number): Promise<void> {
  await stopOrders(queries, { actor_id: userId }, 'suspension');
  await stopOrders(queries, { target_id: userId }, 'unavailable');
  await stopOrders(queries, { member_id: userId }, 'membership');
}

/** The grants and charges that a former organiser has scheduled. Hold the mint's lock. */
export function stopOrdersOfOrganiser(queries: Queries, userId: number): Promise<void> {
  return stopOrders(queries, { actor_id: userId, target_id: MINT }, 'role');
}

/** Members' orders in both directions belong to the term that ends. Wages and rent go on. Hold these accounts' locks. */
export async function stopOrdersOnReset(queries: Queries, userIds: readonly number[]): Promise<void> {
  for (const side of SIDES)
    for (const some of chunksOf(userIds, PEOPLE_PER_UPDATE))
      await queries
        .updateTable('standing_orders')
        .set(stoppedFor('reset'))
        .where(side, 'in', some)
        .where('is_live', '=', 1)
        .where('target_id', '<>', MINT)
        .execute();
}
