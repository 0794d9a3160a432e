// What the console holds about one person, for their export and their deletion.
import { actingAs } from '../actors/actor.ts';
import { inPages } from '../api/paging.ts';
import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { toCredits } from '../ledger/amounts.ts';
import { eraseOwnCard, findOwnInvite } from './invites/own-card.ts';
import { writeLog } from './log/staff-log.ts';
import { findGroupsOf, setGroups } from './members/groups.ts';
import { standDown } from './members/roles.ts';

const ROWS_PER_READ = 500;

/** It leaves out the reports about them, which would tell who made them. */
export async function exportOrganising(queries: Queries, userId: number): Promise<Record<string, unknown>> {
  const reports = queries
    .selectFrom('reports')
    .select(['id', 'kind', 'subject_id as subjectID', 'reason', 'status', 'created_at as dateCreated'])
    .where('reporter_id', '=', userId);
  const actions = queries
    .selectFrom('staff_log')
    .select(['id', 'action', 'by_id as byID', 'created_at as date'])
    .where('user_id', '=', userId)
    .where('action', '<>', 'report_dismissed');
  return {
    groups: (await findGroupsOf(queries, [userId])).get(userId),
    invite: await findOwnInvite(queries, userId),
    reports: inPages((afterId) =>
      reports.where('id', '>', afterId).orderBy('id').limit(ROWS_PER_READ).execute(),
    ),
    staffActions: inPages((afterId) =>
      actions.where('id', '>', afterId).orderBy('id').limit(ROWS_PER_READ).execute(),
    ),
  };
}

/**
 * Call it with the mint's lock, while the profile still exists. Their reports stay for the staff, without their words.
 *
 * @param closingBalance In hundredths. The log says so if the mint has taken over a debt.
 */
export async function leaveOrganising(
  transaction: DatabaseTransaction,
  userId: number,
  closingBalance: number,
): Promise<void> {
  const { queries } = transaction;
  await standDown(transaction, userId);
  await setGroups(transaction, userId, []);
  await eraseOwnCard(queries, userId);
  await queries.updateTable('reports').set({ reason: null }).where('reporter_id', '=', userId).execute();
  if (closingBalance < 0)
    await writeLog(transaction, actingAs(userId), [
      { action: 'debt_written_off', userId, amount: toCredits(-closingBalance) },
    ]);
}
