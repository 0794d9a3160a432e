// Hiding erases the text where it is stored, so that no page, notification or download can forget to leave it out.
// Only a signed receipt keeps a note, since its signature covers it.

import { distinctValues } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { type Notice, wakeStreams } from '../../notifications/notify.ts';
import { removeComment } from '../../payments/reactions/comments.ts';
import { HIDDEN_NOTE, type TransactionRow } from '../../payments/transactions/rows.ts';
import { findPeople } from '../../people/persons.ts';
import { hideOrderNote } from '../../schedules/stopping.ts';
import { eraseOrderNames, hideItem } from '../../shop/erasing.ts';
import { rename } from '../members/names.ts';
import type { StaffChange } from '../staff-change.ts';
import type { ReportRow } from './reports.ts';

/** A split's requests are inserted together, though other servers can take ids between them. */
const SPLIT_ID_SPAN = 1000;

const findComment = (queries: Queries, id: number) =>
  queries
    .selectFrom('comments')
    .innerJoin('transactions', 'transactions.id', 'transaction_id')
    .select(['comments.id', 'transaction_id', 'user_id', 'actor_id', 'target_id'])
    .where('comments.id', '=', id)
    .executeTakeFirst();

/** Whose accounts to lock: the author's, and those of the people who were notified of a comment. */
export async function findConcerned(
  queries: Queries,
  { kind, subject_id, author_id }: ReportRow,
): Promise<number[]> {
  const comment = kind === 'comment' ? await findComment(queries, subject_id) : undefined;
  return comment ? [author_id, comment.actor_id, comment.target_id] : [author_id];
}

/** The author is told, unless the text was already gone. */
export async function hideText(
  { transaction, tell }: StaffChange,
  { kind, subject_id, author_id }: ReportRow,
): Promise<void> {
  const [author] = await findPeople(transaction.queries, [author_id]);
  if (kind === 'profile' && !author) return;
  const erased = await ERASERS[kind](transaction, subject_id);
  if (erased && author) await tell(author_id, erased.type, erased.transactionId);
}

type Eraser = (
  transaction: DatabaseTransaction,
  id: number,
) => Promise<{ type: Notice['type']; transactionId?: number } | undefined>;

const ERASERS: Record<ReportRow['kind'], Eraser> = {
  async transaction({ queries }, id) {
    const row = await queries
      .selectFrom('transactions')
      .selectAll()
      .where('id', '=', id)
      .executeTakeFirstOrThrow();
    if (row.note_hidden) return undefined;
    const copies =
      row.standing_order_id === null
        ? await findCopies(queries, row)
        : await hideOrderNote(queries, row.standing_order_id);
    await queries
      .updateTable('transactions')
      .set(HIDDEN_NOTE)
      .where('id', 'in', distinctValues(copies, ['id']))
      .execute();
    if (row.item_id !== null) await eraseOrderNames(queries, [id]);
    await wakeStreams(queries, distinctValues(copies, ['target_id']));
    return { type: 'note_hidden', transactionId: id };
  },
  async comment({ queries }, id) {
    const comment = await findComment(queries, id);
    if (!comment) return undefined;
    await removeComment(queries, comment, comment);
    return { type: 'comment_hidden', transactionId: comment.transaction_id };
  },
  async profile(transaction, id) {
    return (await rename(transaction, id, { first_name: null, last_name: null }))
      ? { type: 'name_hidden' }
      : undefined;
  },
  async item({ queries }, id) {
    return (await hideItem(queries, id)) ? { type: 'item_hidden' } : undefined;
  },
};

/** Each request of a split has a copy of its note. A transaction that is in no split gives itself. */
async function findCopies(queries: Queries, request: TransactionRow) {
  if (request.action !== 'request') return [request];
  const { id, actor_id, created_at, note } = request;
  const stored = await queries
    .selectFrom('split_shares as own')
    .innerJoin('split_shares as others', 'others.split_id', 'own.split_id')
    .innerJoin('transactions', 'transactions.id', 'others.transaction_id')
    .select(['id', 'target_id'])
    .where('own.transaction_id', '=', id)
    .execute();
  if (stored.length > 0) return stored;
  // Splits from before schema 15 were not stored, so their requests are known only by looking alike.
  const near = await queries
    .selectFrom('transactions')
    .leftJoin('split_shares', 'transaction_id', 'id')
    .select(['id', 'note', 'target_id'])
    .where((eb) => eb.between('id', id - SPLIT_ID_SPAN, id + SPLIT_ID_SPAN))
    .where((eb) => eb.and({ action: 'request', actor_id, created_at }))
    .where('split_id', 'is', null)
    .execute();
  return near.filter((row) => row.note === note);
}
