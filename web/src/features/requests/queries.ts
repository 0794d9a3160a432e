import type { OutstandingQuery } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { pagedQuery } from '../../api/paging.ts';

export const outstandingQuery = (viewerId: number, direction: OutstandingQuery['direction']) =>
  pagedQuery(
    [viewerId, 'outstanding', direction],
    async (limit, lastTransactionID) =>
      (await tessera.listOutstanding({ direction, limit, lastTransactionID })).data,
  );

export const endedQuery = (viewerId: number, direction: OutstandingQuery['direction']) =>
  pagedQuery(
    [viewerId, 'ended requests', direction],
    async (limit, lastTransactionID) =>
      (await tessera.listEndedRequests({ direction, limit, lastTransactionID })).data,
  );
