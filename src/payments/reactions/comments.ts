import type { Selectable } from 'kysely';
import type { Actor } from '../../actors/actor.ts';
import { ApiError, blankField } from '../../api/errors.ts';
import { rowsToRead } from '../../api/paging.ts';
import { checkLength, isBlank } from '../../api/text.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { withdraw } from '../../notifications/notify.ts';
import { findPeople } from '../../people/persons.ts';
import { changeVisible } from '../transactions/locking.ts';
import { getVisibleRow } from '../transactions/reading.ts';
import type { TransactionRow } from '../transactions/rows.ts';
import { isParty, type Parties, reactionSeenBy } from '../transactions/visibility.ts';
import { react, reactionSeenByActor } from './reacting.ts';
import { COMMENT_PAGE_SIZE, type Comment, type CommentPage, type CommentPaging } from './schemas.ts';

export const MAX_COMMENT_CHARACTERS = 500;
// The limit is for each person, so that nobody can use up all the room that a transaction has for comments.
export const MAX_COMMENTS_EACH = 200;

const selectSeen = (queries: Queries, actor: Actor, transaction: TransactionRow) =>
  queries
    .selectFrom('comments')
    .where('transaction_id', '=', transaction.id)
    .where(reactionSeenByActor(actor, transaction));

export async function addComment(
  database: Pick<Database, 'queries' | 'transaction'>,
  actor: Actor,
  id: number,
  text: string,
): Promise<Comment> {
  if (isBlank(text)) throw blankField('text');
  checkLength('text', text, MAX_COMMENT_CHARACTERS);
  const viewerId = actor.accountId;
  return react(database, actor, id, async ({ queries, insertReturningIds }, tellParties) => {
    const own = await queries
      .selectFrom('comments')
      .select('id')
      .where('transaction_id', '=', id)
      .where('user_id', '=', viewerId)
      .execute();
    if (own.length >= MAX_COMMENTS_EACH) {
      const message = `You can have at most ${MAX_COMMENTS_EACH} comments on one transaction.`;
      throw new ApiError(409, 'too_many_comments', message).withParams({ max: MAX_COMMENTS_EACH });
    }
    const row = { transaction_id: id, user_id: viewerId, text, created_at: nowSeconds() };
    const commentId = Number((await insertReturningIds('comments', [row]))[0]);
    await tellParties({ type: 'comment', comment_id: commentId });
    const [comment] = await toComments(queries, [{ id: commentId, ...row }]);
    return comment as Comment;
  });
}

export function deleteComment(
  database: Database,
  actor: Actor,
  id: number,
  commentId: number,
): Promise<void> {
  const viewerId = actor.accountId;
  return changeVisible(database, actor, id, async ({ queries }, transaction) => {
    const comment = await selectSeen(queries, actor, transaction)
      .select(['id', 'user_id'])
      .where('id', '=', commentId)
      .executeTakeFirst();
    if (!comment) throw new ApiError(404, 'comment_not_found', 'This transaction has no such comment.');
    if (comment.user_id !== viewerId && !isParty(transaction, viewerId))
      throw new ApiError(
        403,
        'not_allowed',
        "Only its author and the transaction's parties can delete a comment.",
      ).withParams({ reason: 'deleting_comment' });
    await removeComment(queries, comment, transaction);
  });
}

/** With its notifications. Hold the parties' accounts. */
export async function removeComment(
  queries: Queries,
  { id, user_id }: { id: number; user_id: number },
  { actor_id, target_id }: Parties,
): Promise<void> {
  await queries.deleteFrom('comments').where('id', '=', id).execute();
  await withdraw(queries, { actor_id: user_id, type: 'comment', comment_id: id }, [actor_id, target_id]);
}

/** The oldest first. */
export async function listComments(
  queries: Queries,
  actor: Actor,
  id: number,
  paging: CommentPaging,
): Promise<CommentPage> {
  const rows = await selectSeen(queries, actor, await getVisibleRow(queries, actor.accountId, id))
    .selectAll()
    .where('id', '>', paging.lastCommentID ?? 0)
    .orderBy('id')
    .limit(rowsToRead(paging.limit, COMMENT_PAGE_SIZE))
    .execute();
  return {
    comments: await toComments(queries, rows),
    pagination: { lastCommentID: rows.at(-1)?.id ?? null },
  };
}

/** Gives those of the comments that the viewer sees. The caller has made sure that they see the transactions. */
export async function findComments(
  queries: Queries,
  viewerId: number,
  ids: readonly number[],
): Promise<Comment[]> {
  if (ids.length === 0) return [];
  const rows = queries
    .selectFrom('comments')
    .innerJoin('transactions', 'transactions.id', 'transaction_id')
    .selectAll('comments')
    .where('comments.id', 'in', ids)
    .where(reactionSeenBy(viewerId));
  return toComments(queries, await rows.execute());
}

/** Leaves out those whose author has left since the rows were read. */
export async function toComments(
  queries: Queries,
  rows: readonly Selectable<Tables['comments']>[],
): Promise<Comment[]> {
  const people = await findPeople(
    queries,
    rows.map((row) => row.user_id),
  );
  const authors = new Map(people.map((person) => [person.id, person]));
  return rows.flatMap(({ id, transaction_id, user_id, text, created_at }) => {
    const author = authors.get(user_id);
    return author ? [{ id, transactionID: transaction_id, author, text, dateCreated: created_at }] : [];
  });
}
