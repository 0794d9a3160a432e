import { tessera } from '../../api/client.ts';
import { liveQuery, type ViewerKey } from '../../api/queries.ts';

/** The latest 100 payments between the viewer and one other person. */
export const paymentsBetweenQuery = (viewerId: number, partyID: number) =>
  liveQuery(
    [viewerId, 'payments between', partyID],
    async () => (await tessera.readFeed({ feed: 'betweenUs', partyID, limit: 100 })).data,
  );

/** Caches what was made with an idempotency key, or `null` if nothing has been so far. */
export const outcomeKey = (viewerId: number, idempotencyKey: string): ViewerKey => [
  viewerId,
  'outcome',
  idempotencyKey,
];
