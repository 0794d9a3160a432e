import type { FeedQuery } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { pagedQuery } from '../../api/paging.ts';
import { liveQuery } from '../../api/queries.ts';

export const feedQuery = (viewerId: number, feed: FeedQuery) =>
  pagedQuery(
    [viewerId, 'feed', feed],
    async (limit, lastTransactionID) => (await tessera.readFeed({ ...feed, limit, lastTransactionID })).data,
  );

export const transactionQuery = (viewerId: number, id: number) =>
  liveQuery([viewerId, 'transaction', id], () => tessera.getTransaction(id));

export const commentsQuery = (viewerId: number, id: number, firstID = 1) =>
  pagedQuery(
    [viewerId, 'comments', id, firstID],
    async (limit, lastCommentID = firstID - 1) =>
      (await tessera.listComments(id, { limit, lastCommentID })).comments,
  );

export const likesQuery = (viewerId: number, id: number) =>
  liveQuery([viewerId, 'likes', id], async () => (await tessera.listLikes(id, { limit: 10 })).people);

export const refundsQuery = (viewerId: number, id: number) =>
  pagedQuery(
    [viewerId, 'refunds', id],
    async (limit, lastTransactionID) => (await tessera.listRefunds(id, { limit, lastTransactionID })).data,
  );
