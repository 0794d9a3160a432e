import type { Selectable } from 'kysely';
import type { Actor } from '../actors/actor.ts';
import { ApiError } from '../api/errors.ts';
import type { Tables } from '../database/tables.ts';
import { MINT } from '../ledger/transfers.ts';
import type { Notice } from '../notifications/notify.ts';
import type { Schedule } from '../receipts/schedule.ts';

export type OrderRow = Selectable<Tables['standing_orders']>;
export type RunRow = Tables['standing_order_runs'];

/** All of an order that changes. */
export type OrderState = Pick<
  OrderRow,
  'status' | 'stop_reason' | 'is_live' | 'shown_to_target' | 'has_made_run' | 'next_run' | 'next_due_at'
>;

export const UNSIGNED = {
  passkey_id: null,
  algorithm: null,
  public_key: null,
  statement: null,
  assertion: null,
};

export const unknownOrder = (): ApiError =>
  new ApiError(
    404,
    'standing_order_not_found',
    'There is no such standing order, or it is not yours to see.',
  );

export const scheduleOf = ({ schedule }: Pick<OrderRow, 'schedule'>): Schedule => JSON.parse(schedule);

/** An organiser's grant or charge, and not a member's payment or request. */
export const isOfMint = ({ target_id }: OrderRow): boolean => target_id === MINT;

/** The other party gets the note with the first transaction. Before that, no report and no oversight could reach it. */
export const noteSeenBy = (viewerId: number, { actor_id, has_made_run, note }: OrderRow): string =>
  viewerId === actor_id || has_made_run ? note : '';

export function accountIdsOf({ actor_id, member_id, target_id }: OrderRow): number[] {
  return member_id === null ? [actor_id, target_id] : [actor_id, member_id, target_id];
}

/** An order acts as its owner, and may do only what it is for. It has no sign-in, so `OrderStanding` authorises it. */
export function actorOfOrder(order: OrderRow): Actor {
  const { actor_id: accountId, member_id, action } = order;
  const permission = action === 'grant' || action === 'charge' ? 'mint' : action;
  return { accountId, memberId: member_id ?? undefined, permissions: ['read', permission] };
}

export const endedAs = (status: 'finished' | 'cancelled') => ({ status, is_live: 0, next_due_at: null });

/** Its actor is the other party, so that the owner can be shown whom the order is to. */
export function noticeToOwner(order: OrderRow, type: Notice['type']): Notice {
  const { id, actor_id, target_id } = order;
  return { user_id: actor_id, type, actor_id: isOfMint(order) ? actor_id : target_id, subject_id: id };
}
