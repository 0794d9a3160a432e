import type { InviteQuery, Profile } from '../../../../../src/client/index.ts';
import { pagedQuery } from '../../../api/paging.ts';
import { liveQuery, viewerQuery } from '../../../api/queries.ts';
import { admin, consoleKey } from '../queries.ts';

export const invitesQuery = (viewer: Profile, kind: InviteQuery['kind']) =>
  pagedQuery(consoleKey(viewer, 'invites', kind), async (limit, lastInviteID) => {
    const { invites } = await admin.listInvites({ kind, limit, lastInviteID });
    return invites;
  });

export const cardGroupsQuery = (viewer: Profile) =>
  liveQuery(consoleKey(viewer, 'card groups'), () => admin.listCardGroups());

/** It is not live, since cards must not move from one part to another while they are being printed. */
export const cardsQuery = (viewer: Profile, group: string | undefined) => ({
  ...viewerQuery(consoleKey(viewer, 'cards', group), () => admin.listCards({ group })),
  refetchOnWindowFocus: false,
  gcTime: 0,
});

export async function isNoLongerOpen(id: number): Promise<boolean> {
  const { invites } = await admin.listInvites({ limit: 1, lastInviteID: id + 1 });
  return invites[0]?.id !== id || invites[0].state !== 'open';
}
