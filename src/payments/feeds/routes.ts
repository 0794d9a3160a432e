import { callerIdOf } from '../../actors/actor.ts';
import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import { EndedQuery, FeedQuery, OutstandingQuery, TransactionPage } from '../schemas.ts';
import type { PaymentServices } from '../services.ts';
import { readFeed } from './feed.ts';
import { readEnded, readOutstanding } from './requests.ts';

const tags = ['Transactions'];
const config = { permission: 'read' } as const;

export function addFeedRoutes(api: Api, { database: { queries }, heavyReads }: PaymentServices): void {
  api.get(
    '/transactions',
    {
      config,
      schema: {
        tags,
        operationId: 'readFeed',
        summary: 'Read a feed of settled transactions, the latest to settle first',
        querystring: FeedQuery,
        response: { 200: TransactionPage },
      },
    },
    (request, reply) => {
      const actor = actorOf(request);
      const query = { ...request.query, memberId: actor.memberId };
      return readFeed(queries, actor.accountId, query, heavyReads.throttleFor(callerIdOf(actor), reply));
    },
  );

  api.get(
    '/transactions/outstanding',
    {
      config,
      schema: {
        tags,
        operationId: 'listOutstanding',
        summary: 'List pending requests to or from you, the newest first',
        querystring: OutstandingQuery,
        response: { 200: TransactionPage },
      },
    },
    (request) => readOutstanding(queries, actorOf(request).accountId, request.query),
  );

  api.get(
    '/transactions/ended',
    {
      config,
      schema: {
        tags,
        operationId: 'listEndedRequests',
        summary: 'List denied and cancelled requests to or from you, the newest first',
        querystring: EndedQuery,
        response: { 200: TransactionPage },
      },
    },
    (request) => readEnded(queries, actorOf(request).accountId, request.query),
  );
}
