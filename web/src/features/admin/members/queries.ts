import type { MemberQuery, Profile } from '../../../../../src/client/index.ts';
import { pagedQuery } from '../../../api/paging.ts';
import { liveQuery } from '../../../api/queries.ts';
import { admin, consoleKey } from '../queries.ts';

/** A whole class fits, so that selecting all who are shown misses nobody. */
const FIRST_PAGE_SIZE = 100;

export const membersQuery = (viewer: Profile, filter: MemberQuery) =>
  pagedQuery(consoleKey(viewer, 'members', filter), async (limit, lastUserID) => {
    const { members } = await admin.listMembers({ ...filter, limit, lastUserID });
    return members;
  }, FIRST_PAGE_SIZE);

export const memberQuery = (viewer: Profile, id: number) =>
  liveQuery(consoleKey(viewer, 'member', id), () => admin.getMember(id));

export const groupsQuery = (viewer: Profile) =>
  liveQuery(consoleKey(viewer, 'groups'), () => admin.listGroups());
