// Making transactions, answering requests, and reading one transaction.
import { knownCallerOf } from '../accounts/http/access.ts';
import { actorOf } from '../actors/routes.ts';
import { storedSizeOf } from '../actors/write-budget.ts';
import { type Api, Named } from '../api/schemas.ts';
import { findTransactionId, readIdempotencyKey } from './commands/idempotency-keys.ts';
import { AnswerRequest } from './commands/kinds/answer-request.ts';
import { CreateTransaction } from './commands/kinds/create-transaction.ts';
import { SplitBill } from './commands/kinds/split.ts';
import { checkSentSplit, checkSentTransaction } from './misread-fields.ts';
import {
  IdempotencyHeader,
  NewSplit,
  NewTransaction,
  Outcome,
  OutcomeHeader,
  RequestAnswer,
  Split,
  Transaction,
  TransactionAnswer,
  TransactionParams,
} from './schemas.ts';
import type { PaymentServices } from './services.ts';
import { submitWithProofs } from './signing/proofs.ts';
import { getTransaction, getVisibleRow } from './transactions/reading.ts';

const tags = ['Transactions'];
const reading = { permission: 'read' } as const;
const requesting = { permission: 'request' } as const;
const requestingOrPaying = { ...requesting, orPermission: 'pay' } as const;

/** One transaction has two addresses, which differ only in whether the answer is wrapped. */
const SINGLE_TRANSACTION_ROUTES = [
  {
    url: '/transactions/:id',
    suffix: '',
    schema: Named(Transaction),
    wrap: (transaction: Transaction) => transaction,
  },
  {
    url: '/transaction/:id',
    suffix: 'Wrapped',
    schema: TransactionAnswer,
    wrap: (transaction: Transaction) => ({ transaction }),
  },
];

export function addPaymentRoutes(api: Api, services: PaymentServices): void {
  const { commands, writeBudget } = services;
  const { queries } = services.database;
  api.addSchema(Transaction);

  api.post(
    '/transactions',
    {
      config: { ...requestingOrPaying, checkSentBody: checkSentTransaction },
      schema: {
        tags,
        operationId: 'createTransaction',
        summary: 'Pay someone, or ask them to pay',
        headers: IdempotencyHeader,
        body: NewTransaction,
        response: { 200: Named(Transaction) },
      },
    },
    (request) => {
      const { body, headers } = request;
      const command = CreateTransaction.from(actorOf(request), body, headers['idempotency-key']);
      return submitWithProofs(services, knownCallerOf(request), body, command);
    },
  );

  api.post(
    '/transactions/split',
    {
      config: { ...requesting, checkSentBody: checkSentSplit },
      schema: {
        tags,
        operationId: 'splitBill',
        summary: 'Ask several people for their shares of a bill, all or none',
        headers: IdempotencyHeader,
        body: NewSplit,
        response: { 200: Split },
      },
    },
    (request) => {
      const { body, headers } = request;
      const split = new SplitBill(actorOf(request), body, headers['idempotency-key']);
      const bytes = split.requests.length * storedSizeOf(body.note);
      return writeBudget.spend(split.actor, bytes, () => commands.submit(split));
    },
  );

  api.get(
    '/transactions/outcome',
    {
      config: reading,
      schema: {
        tags,
        operationId: 'findOutcome',
        summary: 'Learn whether a call whose answer was lost went through, without repeating it',
        headers: OutcomeHeader,
        response: { 200: Outcome },
      },
    },
    async (request) => {
      const { accountId } = actorOf(request);
      const key = readIdempotencyKey(accountId, request.headers['idempotency-key'], []);
      const id = await findTransactionId(queries, key);
      return id === undefined ? {} : { transaction: await getTransaction(queries, accountId, id) };
    },
  );

  for (const { url, suffix, schema, wrap } of SINGLE_TRANSACTION_ROUTES) {
    const shared = { tags, params: TransactionParams, response: { 200: schema } };
    api.get(
      url,
      {
        config: reading,
        schema: { ...shared, operationId: `getTransaction${suffix}`, summary: 'Read a transaction' },
      },
      async (request) => wrap(await getTransaction(queries, actorOf(request).accountId, request.params.id)),
    );
    api.put(
      url,
      {
        config: requestingOrPaying,
        schema: {
          ...shared,
          operationId: `answerRequest${suffix}`,
          summary: 'Approve, deny or cancel a request',
          headers: IdempotencyHeader,
          body: RequestAnswer,
        },
      },
      async (request) => {
        const { body, params, headers } = request;
        const actor = actorOf(request);
        const row = await getVisibleRow(queries, actor.accountId, params.id);
        const command = new AnswerRequest(actor, row, body, headers['idempotency-key']);
        return wrap(await submitWithProofs(services, knownCallerOf(request), body, command));
      },
    );
  }
}
