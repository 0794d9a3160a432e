// Staff read reports, and hide the text or dismiss them.

import type { Selectable } from 'kysely';
import { type Actor, may, personIdOf } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { rowsToRead } from '../../api/paging.ts';
import { byId } from '../../base/lists.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { toComments } from '../../payments/reactions/comments.ts';
import { findParties } from '../../people/persons.ts';
import type { Person } from '../../people/schemas.ts';
import { isMember, selectAccountIdsOf } from '../../shared-accounts/memberships.ts';
import { findItemRows, toItems } from '../../shop/items/reading.ts';
import { findReported } from '../oversight/disclosed.ts';
import { changeAsStaff } from '../staff-change.ts';
import { findConcerned, hideText } from './hiding.ts';
import {
  REPORT_PAGE_SIZE,
  type Report,
  type ReportPage,
  type ReportQuery,
  type ReportVerdict,
} from './schemas.ts';

export type ReportRow = Selectable<Tables['reports']>;

/** The newest first. */
export async function listReports(
  queries: Queries,
  actor: Actor,
  { status, limit, lastReportID }: ReportQuery,
): Promise<ReportPage> {
  const rows = await queries
    .selectFrom('reports')
    .selectAll()
    .where('status', status === 'handled' ? '<>' : '=', 'open')
    // A moderator must not learn who has reported them, or a shared account of theirs.
    .$if(!may(actor, 'organise'), (reports) =>
      reports
        .where('author_id', '<>', actor.accountId)
        .where('author_id', 'not in', selectAccountIdsOf(queries, actor.accountId)),
    )
    .where('id', '<', lastReportID ?? Number.MAX_SAFE_INTEGER)
    .orderBy('id', 'desc')
    .limit(rowsToRead(limit, REPORT_PAGE_SIZE))
    .execute();
  return {
    reports: await toReports(queries, actor, rows),
    pagination: { lastReportID: rows.at(-1)?.id ?? null },
  };
}

export async function handleReport(
  database: Database,
  actor: Actor,
  id: number,
  { action }: ReportVerdict,
): Promise<Report> {
  const status = action === 'hide' ? 'hidden' : 'dismissed';
  const found = await getReport(database.queries, id);
  if (!may(actor, 'organise')) await checkModeratorMayHandle(database.queries, actor, found);
  const userIds = await findConcerned(database.queries, found);
  return changeAsStaff(database, actor, { permission: 'moderate', userIds }, async (change) => {
    const { queries } = change.transaction;
    const report = await getReport(queries, id);
    const { kind, subject_id, author_id } = report;
    if (report.status === 'hidden' && action === 'dismiss')
      throw new ApiError(409, 'already_hidden', 'Its text has already been hidden, which cannot be undone.');
    if (report.status !== status) {
      if (action === 'hide') await hideText(change, report);
      await queries
        .updateTable('reports')
        .set({ status, handled_by_id: personIdOf(actor), handled_at: nowSeconds() })
        .where((eb) => eb.and({ kind, subject_id }))
        .where((eb) => eb.or([eb('status', '=', 'open'), eb('id', '=', id)]))
        .execute();
      change.log({
        action: action === 'hide' ? 'text_hidden' : 'report_dismissed',
        userId: author_id,
        reportID: id,
      });
    }
    return (await toReports(queries, actor, [await getReport(queries, id)]))[0] as Report;
  });
}

async function checkModeratorMayHandle(
  queries: Queries,
  actor: Actor,
  { kind, author_id }: ReportRow,
): Promise<void> {
  const isStaffProfile = kind === 'profile' && (await findParties(queries, [author_id])).get(author_id)?.role;
  if (
    author_id === actor.accountId ||
    isStaffProfile ||
    (await isMember(queries, author_id, actor.accountId))
  )
    throw new ApiError(
      403,
      'not_allowed',
      'An organiser must handle a report about you, a shared account of yours, or the name of any staff.',
    ).withParams({ reason: 'report_for_organiser' });
}

function getReport(queries: Queries, id: number): Promise<ReportRow> {
  return queries
    .selectFrom('reports')
    .selectAll()
    .where('id', '=', id)
    .executeTakeFirstOrThrow(() => new ApiError(404, 'report_not_found', 'There is no such report.'));
}

/** A report keeps no copy of its text, so it shows the text as it is now. */
async function toReports(queries: Queries, actor: Actor, rows: readonly ReportRow[]): Promise<Report[]> {
  const idsOf = (kind: ReportRow['kind']): number[] =>
    rows.flatMap((row) => (row.kind === kind ? row.subject_id : []));
  const transactions = byId(await findReported(queries, actor, idsOf('transaction')));
  const commentIds = idsOf('comment');
  const commentRows =
    commentIds.length === 0
      ? []
      : await queries.selectFrom('comments').selectAll().where('id', 'in', commentIds).execute();
  const comments = byId(await toComments(queries, commentRows));
  const items = byId(await toItems(queries, await findItemRows(queries, idsOf('item'))));
  const people = await findParties(
    queries,
    rows.flatMap(({ reporter_id, author_id, handled_by_id }) => [
      reporter_id,
      author_id,
      handled_by_id ?? author_id,
    ]),
  );
  return rows.map(({ id, kind, status, reason, subject_id, ...row }) => ({
    id,
    kind,
    status,
    reason,
    dateCreated: row.created_at,
    reporter: people.get(row.reporter_id) as Person,
    author: people.get(row.author_id) as Person,
    transaction: kind === 'transaction' ? transactions.get(subject_id) : undefined,
    comment: kind === 'comment' ? comments.get(subject_id) : undefined,
    item: kind === 'item' ? items.get(subject_id) : undefined,
    handledBy: row.handled_by_id === null ? undefined : people.get(row.handled_by_id),
    dateHandled: row.handled_at ?? undefined,
  }));
}
