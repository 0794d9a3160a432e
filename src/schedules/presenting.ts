import type { Queries } from '../database/dialect.ts';
import { toCredits } from '../ledger/amounts.ts';
import { findParties } from '../people/persons.ts';
import type { Person } from '../people/schemas.ts';
import { fingerprintOf } from '../receipts/fingerprint.ts';
import { accountIdsOf, noteSeenBy, type OrderRow, type RunRow, scheduleOf } from './rows.ts';
import type { StandingOrder, StandingOrderRun } from './schemas.ts';

type People = ReadonlyMap<number, Person>;

function partyOf({ id }: OrderRow, userId: number, people: People): Person {
  const person = people.get(userId);
  if (!person) throw new Error(`A party of standing order ${id} has no profile.`);
  return person;
}

/** What a member's order and an organiser's have in common, as its owner sees it. */
export function toOrderFields(order: OrderRow, people: People) {
  const isActive = order.status === 'active';
  return {
    id: order.id,
    status: order.status,
    stopReason: order.stop_reason ?? undefined,
    actor: partyOf(order, order.actor_id, people),
    amount: toCredits(order.amount),
    note: order.note,
    schedule: scheduleOf(order),
    dateCreated: order.created_at,
    dateNext: isActive ? order.next_due_at : null,
    nextRun: isActive ? order.next_run : null,
  };
}

export function toStandingOrder(order: OrderRow, viewerId: number, people: People): StandingOrder {
  const { action, actor_id, member_id, target_id, audience, public_key } = order;
  const { stopReason, ...fields } = toOrderFields(order, people);
  return {
    ...fields,
    action: action === 'pay' ? 'pay' : 'request',
    note: noteSeenBy(viewerId, order),
    target: partyOf(order, target_id, people),
    audience,
    keyFingerprint: public_key ? fingerprintOf(public_key.toString('base64url')) : undefined,
    ...(viewerId === actor_id && { stopReason, by: member_id === null ? undefined : people.get(member_id) }),
  };
}

export async function toStandingOrders(
  queries: Queries,
  viewerId: number,
  orders: readonly OrderRow[],
): Promise<StandingOrder[]> {
  const people = await findParties(queries, orders.flatMap(accountIdsOf));
  return orders.map((order) => toStandingOrder(order, viewerId, people));
}

export function toRun(run: RunRow): StandingOrderRun {
  return {
    number: run.run_number,
    outcome: run.outcome,
    reason: run.reason ?? undefined,
    missedCount: run.missed_count ?? undefined,
    dateDue: run.due_at,
    date: run.created_at,
    transactionID: run.transaction_id ?? undefined,
    operationID: run.operation_id ?? undefined,
  };
}
