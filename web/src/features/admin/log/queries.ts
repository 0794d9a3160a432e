import type { Profile } from '../../../../../src/client/index.ts';
import { pagedQuery } from '../../../api/paging.ts';
import { admin, consoleKey } from '../queries.ts';

export const logQuery = (viewer: Profile, userID: number | undefined) =>
  pagedQuery(consoleKey(viewer, 'log', userID), async (limit, lastEntryID) => {
    const { entries } = await admin.readLog({ userID, limit, lastEntryID });
    return entries;
  });
