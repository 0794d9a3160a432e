import type { Profile } from '../../../../../src/client/index.ts';
import { pagedQuery } from '../../../api/paging.ts';
import { liveQuery } from '../../../api/queries.ts';
import { admin, consoleKey } from '../queries.ts';

export const disclosedListQuery = (viewer: Profile, partyID: number | undefined) =>
  pagedQuery(consoleKey(viewer, 'transactions', partyID), async (limit, lastTransactionID) => {
    const { data } = await admin.listDisclosed({ partyID, limit, lastTransactionID });
    return data;
  });

export const disclosedQuery = (viewer: Profile, id: number) =>
  liveQuery(consoleKey(viewer, 'transaction', id), () => admin.getDisclosed(id));
