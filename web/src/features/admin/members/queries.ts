import type { MemberQuery, Profile } from '../../../../../src/client/index.ts';
import { pagedQuery } from '../../../api/paging.ts';
import { liveQuery, viewerQuery } from '../../../api/queries.ts';
import { admin, consoleKey } from '../queries.ts';

/** A whole class fits, so that selecting all who are shown misses nobody. */
const FIRST_PAGE_SIZE = 100;

export const membersQuery = (viewer: Profile, filter: MemberQuery) =>
  pagedQuery(
    consoleKey(viewer, 'members', filter),
    async (limit, lastUserID) => {
      const { members } = await admin.listMembers({ ...filter, limit, lastUserID });
      return members;
    },
    FIRST_PAGE_SIZE,
  );

export const memberQuery = (viewer: Profile, id: number) =>
  liveQuery(consoleKey(viewer, 'member', id), () => admin.getMember(id));

export const groupsQuery = (viewer: Profile) =>
  liveQuery(consoleKey(viewer, 'groups'), () => admin.listGroups());

export const inviteQuery = (viewer: Profile, id: number) =>
  viewerQuery(consoleKey(viewer, 'invite', id), async () => {
    const { invites } = await admin.listInvites({ lastInviteID: id + 1, limit: 1 });
    return invites.find((invite) => invite.id === id) ?? null;
  });
