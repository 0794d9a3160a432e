// What stops standing orders, beside a block. Each is called in the transaction of its cause.

import { type Expression, expressionBuilder, type SqlBool } from 'kysely';
import { chunksOf } from '../base/lists.ts';
import type { Queries } from '../database/dialect.ts';
import type { Tables } from '../database/tables.ts';
import { lockAccounts } from '../ledger/accounts.ts';
import { MINT } from '../ledger/transfers.ts';
import { stopOrders, stoppedFor } from '../payments/order-stops.ts';
import type { StopReason } from '../payments/stop-reasons.ts';
import { SIDES } from '../payments/transactions/rows.ts';

const PEOPLE_PER_UPDATE = 1000;

const eb = expressionBuilder<Tables, 'standing_orders'>();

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

/** The grants and charges that a former organiser has scheduled. Hold their account's lock. */
export function stopOrdersOfOrganiser(queries: Queries, userId: number): Promise<void> {
  return stopOrders(queries, { actor_id: userId, target_id: MINT }, 'role');
}

/** A passkey may be removed because it was stolen, so nothing more is paid on its word. */
export function stopOrdersSignedBy(queries: Queries, passkey: { id: number; userId: number }): Promise<void> {
  return stopOrdersMadeBy(queries, passkey.userId, eb('passkey_id', '=', passkey.id), 'passkey_removed');
}

/** Whoever had such a sign-in's cookie must not go on being paid by an order that no passkey has signed. */
export function stopOrdersOfSignIns(
  queries: Queries,
  userId: number,
  ids: readonly number[] | 'all',
): Promise<void> {
  const isOfOne = ids === 'all' ? eb('sign_in_id', 'is not', null) : eb('sign_in_id', 'in', ids);
  return stopOrdersMadeBy(queries, userId, isOfOne, 'sign_in_ended');
}

/**
 * Those that the person has made, for themselves or for a shared account. Their user's row is locked already, so their
 * account's lock comes out of order. That can lose a deadlock and be tried again, so it is taken only if it is needed.
 */
async function stopOrdersMadeBy(
  queries: Queries,
  userId: number,
  condition: Expression<SqlBool>,
  reason: StopReason,
): Promise<void> {
  for (const maker of ['actor_id', 'member_id'] as const) {
    const isToStop = eb.and([eb(maker, '=', userId), eb('is_live', '=', 1), condition]);
    const first = queries.selectFrom('standing_orders').select('id').where(isToStop).limit(1);
    if (!(await first.executeTakeFirst())) continue;
    await lockAccounts(queries, [userId]);
    await queries.updateTable('standing_orders').set(stoppedFor(reason)).where(isToStop).execute();
  }
}

/**
 * For when staff hide the note of one of its runs: erases the order's own copy, and stops it from sending more. Gives all
 * the transactions that it has made, since each has that note. Hold its owner's lock.
 */
export async function hideOrderNote(
  queries: Queries,
  id: number,
): Promise<{ id: number; target_id: number }[]> {
  await stopOrders(queries, { id }, 'note_hidden');
  await queries.updateTable('standing_orders').set({ note: '' }).where('id', '=', id).execute();
  return queries
    .selectFrom('standing_order_runs')
    .innerJoin('transactions', 'id', 'transaction_id')
    .select(['id', 'target_id'])
    .where('standing_order_runs.standing_order_id', '=', id)
    .execute();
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
