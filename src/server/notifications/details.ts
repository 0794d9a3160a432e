// Joins a stored notification with what it is about, which the features above `notifications/` know.
import { byId, distinctValues } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { selectEntries } from '../../ledger/history.ts';
import type { NotificationRow } from '../../notifications/inbox.ts';
import { MEMBERSHIP_TYPES, STAFF_TYPES, STANDING_ORDER_TYPES } from '../../notifications/types.ts';
import { findComments } from '../../payments/reactions/comments.ts';
import { describeEntries, toMovement } from '../../payments/statement/movements.ts';
import { byIdsOf, findVisibleRows, presentRow } from '../../payments/transactions/reading.ts';
import { SIDES } from '../../payments/transactions/rows.ts';
import { findParties } from '../../people/persons.ts';
import { findOrders } from '../../schedules/reading.ts';
import { noteSeenBy, type OrderRow } from '../../schedules/rows.ts';
import type { Notification } from './schemas.ts';

const isAmong = (types: readonly string[], { type }: NotificationRow): boolean => types.includes(type);

/** A notification shows only what its recipient may see now. */
export async function describeNotifications(
  queries: Queries,
  userId: number,
  rows: readonly NotificationRow[],
): Promise<Notification[]> {
  const transactionIds = rows.flatMap((row) => row.transaction_id ?? []);
  const commentIds = rows.flatMap((row) => row.comment_id ?? []);
  const transactionRows = await findVisibleRows(queries, userId, transactionIds);
  const comments = byId(await findComments(queries, userId, commentIds));
  const transferIds = rows.flatMap((row) => row.transfer_id ?? []);
  const entries =
    transferIds.length === 0
      ? []
      : await selectEntries(queries, userId).where('id', 'in', transferIds).execute();
  const movements = byId((await describeEntries(queries, userId, entries)).map(toMovement));
  const accountIdOf = (row: NotificationRow) => (isAmong(MEMBERSHIP_TYPES, row) ? row.subject_id : null);
  const orderIdOf = (row: NotificationRow) => (isAmong(STANDING_ORDER_TYPES, row) ? row.subject_id : null);
  const orders = byId(
    await findOrders(
      queries,
      rows.flatMap((row) => orderIdOf(row) ?? []),
    ),
  );
  const people = await findParties(queries, [
    ...rows.map((row) => row.actor_id),
    ...rows.flatMap((row) => accountIdOf(row) ?? []),
    ...distinctValues(transactionRows, SIDES),
    ...byIdsOf(transactionRows, userId),
  ]);
  const transactions = byId(transactionRows.map((row) => presentRow(row, userId, people)));
  return rows.map((row) => {
    const { id, type, created_at, actor_id, transaction_id, comment_id, transfer_id, read_id } = row;
    const actor = people.get(actor_id);
    if (!actor) throw new Error(`The actor of notification ${id} has no profile.`);
    const movement = movements.get(transfer_id ?? 0);
    const order = orders.get(orderIdOf(row) ?? 0);
    const isByOtherStaff = actor_id !== userId && isAmong(STAFF_TYPES, row);
    return {
      id,
      type,
      dateCreated: created_at,
      unread: id > (read_id ?? 0),
      actor,
      by: isByOtherStaff ? actor : movement?.by,
      transaction: transactions.get(transaction_id ?? 0),
      movement,
      comment: comments.get(comment_id ?? 0),
      account: people.get(accountIdOf(row) ?? 0),
      standingOrder: order && summaryOf(order, userId),
      grant: movement?.type === 'grant' ? { amount: movement.amount, note: movement.note } : undefined,
    };
  });
}

function summaryOf(order: OrderRow, userId: number): Notification['standingOrder'] {
  const { id, action, amount, actor_id } = order;
  return { id, action, amount: toCredits(amount), note: noteSeenBy(userId, order), own: actor_id === userId };
}
