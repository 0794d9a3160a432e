// A member reports a transaction, a comment, a profile or an item that they can see.

import type { Actor } from '../../actors/actor.ts';
import { lockAndAuthorize } from '../../actors/authorization.ts';
import { ApiError } from '../../api/errors.ts';
import { checkLength, isBlank } from '../../api/text.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Tables } from '../../database/tables.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { wakeStreams } from '../../notifications/notify.ts';
import { findComments } from '../../payments/reactions/comments.ts';
import { changeVisible } from '../../payments/transactions/locking.ts';
import { selectVisible } from '../../payments/transactions/reading.ts';
import { disclosureOf } from '../../payments/transactions/rows.ts';
import { isDisclosed, isParty } from '../../payments/transactions/visibility.ts';
import { checkInSight } from '../../people/blocks.ts';
import { getPerson } from '../../people/persons.ts';
import { getOfferedRow } from '../../shop/items/reading.ts';
import type { NewReport } from './schemas.ts';

const MAX_REASON_CHARACTERS = 500;
const MAX_OPEN_REPORTS_EACH = 100;

type Subject = Pick<Tables['reports'], 'kind' | 'subject_id' | 'author_id'>;
type FileReport = (transaction: DatabaseTransaction, subject: Subject) => Promise<void>;

export function report(database: Database, actor: Actor, { reason = '', ...ids }: NewReport): Promise<void> {
  const { transactionID, commentID, userID, itemID } = ids;
  if (Object.keys(ids).length !== 1)
    throw new ApiError(
      400,
      'invalid_field',
      'Give exactly one of transactionID, commentID, userID and itemID.',
      'transactionID',
    );
  checkLength('reason', reason, MAX_REASON_CHARACTERS);
  const file: FileReport = (transaction, subject) =>
    insertReport(transaction, actor.accountId, subject, isBlank(reason) ? null : reason.trim());
  if (transactionID !== undefined) return reportTransaction(database, actor, transactionID, file);
  if (commentID !== undefined) return reportComment(database, actor, commentID, file);
  if (itemID !== undefined) return reportItem(database, actor, itemID, file);
  return reportProfile(database, actor, Number(userID), file);
}

function reportTransaction(database: Database, actor: Actor, id: number, file: FileReport): Promise<void> {
  return changeVisible(database, actor, id, async (transaction, row) => {
    await file(transaction, { kind: 'transaction', subject_id: id, author_id: row.by_id ?? row.actor_id });
    const reported_by = isParty(row, actor.accountId) ? 'party' : (row.reported_by ?? 'onlooker');
    await transaction.updateRows('transactions', [{ id, reported_by }]);
    if (!isDisclosed(row)) await transaction.insertRows('disclosures', [disclosureOf(row)]);
    // A page that is open must stop saying that only the parties see it.
    await wakeStreams(transaction.queries, [row.actor_id, row.target_id]);
  });
}

function reportComment(database: Database, actor: Actor, id: number, file: FileReport): Promise<void> {
  return database.transaction(async (transaction) => {
    const { queries } = transaction;
    await lockAndAuthorize(transaction, actor);
    const [comment] = await findComments(queries, actor.accountId, [id]);
    const seen = selectVisible(queries, actor.accountId).select('id');
    if (!comment || !(await seen.where('id', '=', comment.transactionID).executeTakeFirst()))
      throw new ApiError(404, 'comment_not_found', 'There is no such comment, or it is not yours to see.');
    await file(transaction, { kind: 'comment', subject_id: id, author_id: comment.author.id });
  });
}

function reportProfile(database: Database, actor: Actor, id: number, file: FileReport): Promise<void> {
  return database.transaction(async (transaction) => {
    await lockAndAuthorize(transaction, actor);
    await getPerson(transaction.queries, id);
    await checkInSight(transaction.queries, actor.accountId, id);
    await file(transaction, { kind: 'profile', subject_id: id, author_id: id });
  });
}

function reportItem(database: Database, actor: Actor, id: number, file: FileReport): Promise<void> {
  return database.transaction(async (transaction) => {
    await lockAndAuthorize(transaction, actor);
    const { seller_id } = await getOfferedRow(transaction.queries, actor, id);
    await file(transaction, { kind: 'item', subject_id: id, author_id: seller_id });
  });
}

/** Someone has one open report of a thing at most, so a second only brings a new reason. */
async function insertReport(
  { queries, insertRows }: DatabaseTransaction,
  reporter_id: number,
  subject: Subject,
  reason: string | null,
): Promise<void> {
  const open = await queries
    .selectFrom('reports')
    .select(['id', 'kind', 'subject_id'])
    .where('reporter_id', '=', reporter_id)
    .where('status', '=', 'open')
    .execute();
  const earlier = open.find(
    ({ kind, subject_id }) => kind === subject.kind && subject_id === subject.subject_id,
  );
  if (earlier) {
    if (reason !== null)
      await queries.updateTable('reports').set({ reason }).where('id', '=', earlier.id).execute();
    return;
  }
  if (open.length >= MAX_OPEN_REPORTS_EACH)
    throw new ApiError(
      409,
      'too_many_reports',
      `You have ${MAX_OPEN_REPORTS_EACH} reports that staff have yet to handle.`,
    ).withParams({ max: MAX_OPEN_REPORTS_EACH });
  await insertRows('reports', [
    { ...subject, reporter_id, reason, status: 'open', created_at: nowSeconds() },
  ]);
}
