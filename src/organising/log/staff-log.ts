// What staff and the command line have done. Entries are only ever added.
import { type Actor, personIdOf } from '../../actors/actor.ts';
import { rowsToRead } from '../../api/paging.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { findParties } from '../../people/persons.ts';
import { LOG_PAGE_SIZE, type LogAction, type LogDetails, type LogPage, type LogQuery } from './schemas.ts';

export interface StaffAction extends LogDetails {
  action: LogAction;
  /** The one member to whom it was done. */
  userId?: number;
}

/** Call it in the transaction that makes the change. */
export function writeLog(
  { insertRows }: DatabaseTransaction,
  actor: Actor,
  actions: readonly StaffAction[],
): Promise<void> {
  const rows = actions.map(({ action, userId = null, ...details }) => ({
    created_at: nowSeconds(),
    by_id: personIdOf(actor),
    action,
    user_id: userId,
    details: JSON.stringify(details),
  }));
  return insertRows('staff_log', rows);
}

/** The newest first. */
export async function readLog(queries: Queries, { userID, limit, lastEntryID }: LogQuery): Promise<LogPage> {
  let entries = queries
    .selectFrom('staff_log')
    .selectAll()
    .where('id', '<', lastEntryID ?? Number.MAX_SAFE_INTEGER)
    .orderBy('id', 'desc')
    .limit(rowsToRead(limit, LOG_PAGE_SIZE));
  if (userID !== undefined) entries = entries.where('user_id', '=', userID);
  const rows = await entries.execute();
  const people = await findParties(
    queries,
    rows.flatMap(({ by_id, user_id }) => [by_id, user_id].filter((id) => id !== null)),
  );
  return {
    entries: rows.map(({ id, created_at, action, by_id, user_id, details }) => ({
      ...(JSON.parse(details) as LogDetails),
      id,
      date: created_at,
      action,
      // A debt is written off as a result of a deletion, which has its own entry if staff made it.
      ...(action !== 'debt_written_off' &&
        (by_id === null ? { commandLine: true } : { by: people.get(by_id) })),
      member: user_id === null ? undefined : people.get(user_id),
    })),
    pagination: { lastEntryID: rows.at(-1)?.id ?? null },
  };
}
