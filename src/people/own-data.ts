import { inPages } from '../api/paging.ts';
import type { Queries } from '../database/dialect.ts';
import { listTied, type Tie } from './friendships.ts';
import { getProfile } from './profiles.ts';
import { getSettings } from './settings.ts';

export async function exportPerson(queries: Queries, userId: number): Promise<Record<string, unknown>> {
  const tied = (tie: Tie) =>
    inPages(async (lastUserID) => (await listTied(queries, userId, tie, { lastUserID })).people);
  return {
    profile: await getProfile(queries, userId, userId),
    settings: await getSettings(queries, userId),
    friends: tied('friend'),
    incomingFriendRequests: tied('theyRequested'),
    outgoingFriendRequests: tied('youRequested'),
  };
}

export async function erasePerson(queries: Queries, userId: number): Promise<void> {
  // First, since whoever makes a friendship or a search term holds this row.
  await queries.deleteFrom('profiles').where('user_id', '=', userId).execute();
  await queries.deleteFrom('search_terms').where('user_id', '=', userId).execute();
  for (const side of ['user1_id', 'user2_id'] as const)
    await queries.deleteFrom('friendships').where(side, '=', userId).execute();
}
