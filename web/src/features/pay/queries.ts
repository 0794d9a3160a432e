import { tessera } from '../../api/client.ts';
import { liveQuery, viewerQuery } from '../../api/queries.ts';

/** The latest 100 payments between the viewer and one other person. */
export const paymentsBetweenQuery = (viewerId: number, partyID: number) =>
  liveQuery(
    [viewerId, 'payments between', partyID],
    async () => (await tessera.readFeed({ feed: 'betweenUs', partyID, limit: 100 })).data,
  );

/** The transaction that was made with an idempotency key, or `null` if there is none so far. */
export const outcomeQuery = (viewerId: number, idempotencyKey: string) =>
  viewerQuery(
    [viewerId, 'outcome', idempotencyKey],
    async () => (await tessera.findOutcome(idempotencyKey)) ?? null,
  );
