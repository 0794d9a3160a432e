import { knownCallerOf } from '../../accounts/http/access.ts';
import { actorOf } from '../../actors/routes.ts';
import { type Api, Named } from '../../api/schemas.ts';
import { Refund } from '../commands/kinds/refund.ts';
import { IdempotencyHeader, Transaction, TransactionPage, TransactionParams } from '../schemas.ts';
import type { PaymentServices } from '../services.ts';
import { submitWithProofs } from '../signing/proofs.ts';
import { getVisibleRow } from '../transactions/reading.ts';
import { listRefunds } from './reading.ts';
import { NewRefund, RefundPaging } from './schemas.ts';

const tags = ['Transactions'];

export function addRefundRoutes(api: Api, services: PaymentServices): void {
  const { queries } = services.database;

  api.post(
    '/transactions/:id/refund',
    {
      config: { permission: 'pay' },
      schema: {
        tags,
        operationId: 'refund',
        summary: 'Pay back all or part of what you were paid',
        params: TransactionParams,
        headers: IdempotencyHeader,
        body: NewRefund,
        response: { 200: Named(Transaction) },
      },
    },
    async (request) => {
      const { body, params, headers } = request;
      const actor = actorOf(request);
      const payment = await getVisibleRow(queries, actor.accountId, params.id);
      const command = new Refund(actor, payment, body, headers['idempotency-key']);
      return submitWithProofs(services, knownCallerOf(request), body, command);
    },
  );

  api.get(
    '/transactions/:id/refunds',
    {
      config: { permission: 'read' },
      schema: {
        tags,
        operationId: 'listRefunds',
        summary: 'List what has been paid back of a payment, the newest first',
        params: TransactionParams,
        querystring: RefundPaging,
        response: { 200: TransactionPage },
      },
    },
    (request) => listRefunds(queries, actorOf(request).accountId, request.params.id, request.query),
  );
}
