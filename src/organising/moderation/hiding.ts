// Hiding erases the text where it is stored, so that no page, notification or download can forget to leave it out.
// Only a signed receipt keeps a note, since its signature covers it.
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { removeComment } from '../../payments/reactions/comments.ts';
import { findPeople } from '../../people/persons.ts';
import { rename } from '../members/names.ts';
import type { StaffChange } from '../staff-change.ts';
import type { ReportRow } from './reports.ts';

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
) => Promise<{ type: 'note_hidden' | 'comment_hidden' | 'name_hidden'; transactionId?: number } | undefined>;

const ERASERS: Record<ReportRow['kind'], Eraser> = {
  async transaction({ queries }, id) {
    const { numUpdatedRows } = await queries
      .updateTable('transactions')
      .set({ note: '', note_hidden: 1 })
      .where('id', '=', id)
      .where('note_hidden', 'is', null)
      .executeTakeFirst();
    return numUpdatedRows > 0n ? { type: 'note_hidden', transactionId: id } : undefined;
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
};
