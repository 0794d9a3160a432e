// What people do with the transactions that they already have.
import { callerIdOf } from '../../actors/actor.ts';
import { actorOf } from '../../actors/routes.ts';
import { type Api, Named, OK, Ok } from '../../api/schemas.ts';
import { Narrowed, Narrowing, Transaction, TransactionParams } from '../schemas.ts';
import type { PaymentServices } from '../services.ts';
import { blockOtherParty } from './blocking.ts';
import { narrowAll, narrowOne } from './narrowing.ts';
import { remind } from './reminders.ts';

const tags = ['Transactions'];
const ofOne = { tags, params: TransactionParams, response: { 200: Named(Transaction) } };

export function addTransactionRoutes(api: Api, { database, heavyReads }: PaymentServices): void {
  api.post(
    '/transactions/:id/remind',
    {
      config: { permission: 'request' },
      schema: {
        ...ofOne,
        operationId: 'remind',
        summary: 'Remind someone of your request, at most once a day',
      },
    },
    (request) => remind(database, actorOf(request), request.params.id),
  );

  api.post(
    '/transactions/:id/block',
    {
      config: { permission: 'socialize' },
      schema: {
        ...ofOne,
        operationId: 'blockOtherParty',
        summary: 'Block the other party, even one whose profile you cannot see',
        response: { 200: Ok },
      },
    },
    async (request) => {
      await blockOtherParty(database, actorOf(request), request.params.id);
      return OK;
    },
  );

  api.put(
    '/transactions/:id/audience',
    {
      config: { permission: 'manage' },
      schema: {
        ...ofOne,
        operationId: 'narrowTransaction',
        summary: 'Narrow who sees a transaction of yours',
        body: Narrowing,
      },
    },
    (request) => narrowOne(database, actorOf(request), request.params.id, request.body.audience),
  );

  api.put(
    '/me/transactions/audience',
    {
      config: { permission: 'manage', isCostly: true },
      schema: {
        tags,
        operationId: 'narrowAllTransactions',
        summary: 'Narrow all of your transactions that have a wider audience',
        body: Narrowing,
        response: { 200: Narrowed },
      },
    },
    async (request) => {
      const actor = actorOf(request);
      // Someone who closes the page still wants all of it narrowed.
      const throttle = heavyReads.throttleFor(callerIdOf(actor));
      return { narrowed: await narrowAll(database, actor, request.body.audience, throttle) };
    },
  );
}
