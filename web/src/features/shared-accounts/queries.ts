// Memberships are the person's own, so each key starts with the person's id, whichever account the tab acts for.
import type { Person } from '../../../../src/client/index.ts';
import { ownTessera, sharedAccounts } from '../../api/client.ts';
import { hasCode } from '../../api/errors.ts';
import { pagedQuery } from '../../api/paging.ts';
import { liveQuery } from '../../api/queries.ts';

/** One page holds as many as a person can have. */
export const sharedAccountsQuery = (personId: number) =>
  liveQuery([personId, 'shared accounts'], async () => (await sharedAccounts.listAccounts()).accounts);

/** The account with all of its members, or `null` if the person is not one of them. */
export async function readAccountAndMembers(id: number) {
  try {
    const [account, { members }] = await Promise.all([
      sharedAccounts.getAccount(id),
      sharedAccounts.listMembers(id),
    ]);
    return { account, members };
  } catch (error) {
    if (hasCode(error, 'not_allowed')) return null;
    throw error;
  }
}

export const sharedAccountQuery = (personId: number, id: number) =>
  liveQuery([personId, 'shared account', id], () => readAccountAndMembers(id));

/** The person's friends by name or, for an organiser who has typed something, everyone who matches. */
export const candidatesQuery = (personId: number, text: string) =>
  pagedQuery<Person>([personId, 'possible members', text], async (limit, lastUserID, last) => {
    if (text !== '')
      return (await ownTessera.searchProfilesPage({ query: text, limit, lastUserID })).profiles;
    const paging = { order: 'name', limit, lastUserID, lastDisplayName: last?.displayName } as const;
    return (await ownTessera.listFriends(personId, paging)).friends;
  });
