import { inPages } from '../api/paging.ts';
import type { Queries } from '../database/dialect.ts';
import { withdraw, withdrawFromAll } from '../notifications/notify.ts';
import { blockedIds } from './blocks.ts';
import { idsWithStatus } from './friendships.ts';
import { listPeople } from './lists.ts';
import { getProfile } from './profiles.ts';
import { getSettings } from './settings.ts';

export async function exportPerson(queries: Queries, userId: number): Promise<Record<string, unknown>> {
  const all = (ids: Parameters<typeof listPeople>[1]) =>
    inPages(async (lastUserID) => (await listPeople(queries, ids, { lastUserID })).people);
  return {
    profile: await getProfile(queries, userId, userId),
    settings: await getSettings(queries, userId),
    friends: all(idsWithStatus(userId, 'friend')),
    incomingFriendRequests: all(idsWithStatus(userId, 'theyRequested')),
    outgoingFriendRequests: all(idsWithStatus(userId, 'youRequested')),
    blocked: all(blockedIds(userId)),
  };
}

/** Call it with their ledger account locked, so that nobody can befriend, block or notify them meanwhile. */
export async function erasePerson(queries: Queries, userId: number): Promise<void> {
  // The profile goes first. Whoever adds a search term locks that row, so none can be added after the next line.
  await queries.deleteFrom('profiles').where('user_id', '=', userId).execute();
  await queries.deleteFrom('search_terms').where('user_id', '=', userId).execute();
  for (const side of ['user1_id', 'user2_id'] as const)
    await queries.deleteFrom('friendships').where(side, '=', userId).execute();
  for (const side of ['blocker_id', 'blocked_id'] as const)
    await queries.deleteFrom('blocks').where(side, '=', userId).execute();
  await queries
    .updateTable('ledger_accounts')
    .set({ max_audience: null, unsigned_daily_limit: null, unsigned_total: null, unsigned_since: null })
    .where('id', '=', userId)
    .execute();
  await withdrawFromAll(queries, userId);
  await withdraw(queries, { user_id: userId }, []);
}
