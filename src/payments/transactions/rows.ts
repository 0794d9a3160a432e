import type { Selectable } from 'kysely';
import { ApiError } from '../../api/errors.ts';
import type { Tables } from '../../database/tables.ts';
import { toCredits } from '../../ledger/amounts.ts';
import type { Person } from '../../people/schemas.ts';
import type { Transaction } from '../schemas.ts';
import { isParty, type Parties } from './visibility.ts';

export type TransactionRow = Selectable<Tables['transactions']>;

/** What the person who makes a transaction decides. */
export type Content = Pick<
  TransactionRow,
  'actor_id' | 'target_id' | 'action' | 'amount' | 'note' | 'audience'
>;

/** What a transaction belongs to, if it is more than a plain payment or request. */
export type Links = Partial<Pick<TransactionRow, 'refund_of' | 'standing_order_id' | 'item_id'>>;

/** What is left of a note that staff have hidden. */
export const HIDDEN_NOTE = { note: '', note_hidden: 1 };

export const SIDES = ['actor_id', 'target_id'] as const;
export type Side = (typeof SIDES)[number];

export const causeOfBlockBy = (side: Side) => (side === 'actor_id' ? 'block_by_actor' : 'block_by_target');

export const notPending = (status: string): ApiError =>
  new ApiError(409, 'not_pending', `This transaction is already ${status}.`).withParams({ status });

/** What other tables say of a transaction, such as its likes and comments, as far as one viewer sees it. */
export interface Reactions {
  likes_count: number;
  own_likes_count: number;
  comments_count: number;
  /** For a party: who of the two has blocked the other. The viewer, if both have. */
  blocker_id: number | null;
  /** For whoever asked: the split of which it is a share. */
  split_id: number | null;
}

/** A transaction for one viewer, with the balance that is theirs to see. */
export interface ViewedRow {
  row: TransactionRow;
  viewerId: number;
  balance: number;
  /** A new transaction has none. */
  reactions?: Reactions;
}

export function payerAndPayeeOf(
  row: Pick<TransactionRow, 'action' | 'actor_id' | 'target_id'>,
): [number, number] {
  return row.action === 'pay' ? [row.actor_id, row.target_id] : [row.target_id, row.actor_id];
}

export function otherPartyOf({ actor_id, target_id }: Parties, userId: number): number {
  return actor_id === userId ? target_id : actor_id;
}

/** Who acted in a party's place, as far as the viewer may know: an organiser, or a member of the viewer's shared account. */
export function byIdOf(row: TransactionRow, viewerId: number): number | null {
  if (row.by_id !== null) return row.by_id;
  if (viewerId === row.actor_id) return row.actor_member_id;
  return viewerId === row.target_id ? row.target_member_id : null;
}

export function disclosureOf({ id, actor_id, target_id }: TransactionRow): Tables['disclosures'] {
  return { transaction_id: id, actor_id, target_id };
}

/** A payment that has settled, or a request that is pending. It gets its ids when it is inserted. */
export function newRow(content: Content, createdAt: number, keyFingerprint: string | null): TransactionRow {
  const { actor_id, target_id, action, amount, note, audience } = content;
  const isPayment = action === 'pay';
  return {
    id: 0,
    actor_id,
    target_id,
    action,
    amount,
    note,
    audience,
    asked_amount: isPayment ? null : amount,
    status: isPayment ? 'settled' : 'pending',
    created_at: createdAt,
    completed_at: isPayment ? createdAt : null,
    transfer_id: null,
    key_fingerprint: keyFingerprint,
    reminded_at: null,
    was_shared: null,
    cancel_cause: null,
    refund_of: null,
    refunded_amount: null,
    by_id: null,
    under_oversight: null,
    reported_by: null,
    note_hidden: null,
    actor_member_id: null,
    target_member_id: null,
    standing_order_id: null,
    item_id: null,
  };
}

export function toTransaction(
  { row, viewerId, balance, reactions }: ViewedRow,
  people: ReadonlyMap<number, Person>,
): Transaction {
  const [actor, target] = [people.get(row.actor_id), people.get(row.target_id)];
  if (!actor || !target) throw new Error(`A party of transaction ${row.id} has no profile.`);
  const transaction: Transaction = {
    id: row.id,
    action: row.action,
    status: row.status,
    note: row.note,
    audience: row.audience,
    dateCreated: row.created_at,
    dateCompleted: row.completed_at,
    actor,
    target,
    likesCount: reactions?.likes_count ?? 0,
    liked: Boolean(reactions?.own_likes_count),
    commentsCount: reactions?.comments_count ?? 0,
  };
  if (row.under_oversight) transaction.oversight = true;
  if (row.note_hidden) transaction.hidden = true;
  if (row.refund_of !== null) transaction.refundOf = row.refund_of;
  const byId = byIdOf(row, viewerId);
  if (byId !== null) transaction.by = people.get(byId);
  if (byId !== null && row.by_id === null) transaction.byMember = true;
  if (!isParty(row, viewerId)) return transaction;
  // A reversal has its original's report, which nobody made of the reversal itself.
  if (row.reported_by !== null && row.by_id === null) transaction.reported = true;
  if (row.refunded_amount === row.amount) transaction.refunded = true;
  if (row.refunded_amount !== null) transaction.refundedAmount = toCredits(row.refunded_amount);
  if (row.standing_order_id !== null) transaction.standingOrderID = row.standing_order_id;
  if (row.item_id !== null) transaction.orderID = row.id;
  if (reactions?.split_id) transaction.splitID = reactions.split_id;
  transaction.amount = toCredits(row.amount);
  transaction.balance = toCredits(balance);
  if (row.key_fingerprint !== null) transaction.keyFingerprint = row.key_fingerprint;
  if (row.status === 'pending' && row.reminded_at !== null) transaction.dateReminded = row.reminded_at;
  if (row.cancel_cause === 'deletion' || row.cancel_cause === 'reset')
    transaction.cancelReason = row.cancel_cause;
  // Whoever was blocked is not told so.
  if (row.cancel_cause === causeOfBlockBy(row.actor_id === viewerId ? 'actor_id' : 'target_id'))
    transaction.cancelReason = 'block';
  if (reactions?.blocker_id) transaction.reactionsClosed = true;
  if (reactions?.blocker_id === viewerId) transaction.otherBlocked = true;
  return transaction;
}
