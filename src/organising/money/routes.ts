import { actorOf } from '../../actors/routes.ts';
import { type Api, Named } from '../../api/schemas.ts';
import { readIdempotencyKey } from '../../payments/commands/idempotency-keys.ts';
import { refuseScheduleFor } from '../../payments/misread-fields.ts';
import { IdempotencyHeader, OutcomeHeader, Transaction, TransactionParams } from '../../payments/schemas.ts';
import type { OrganisingServices } from '../services.ts';
import { findOperationByKey, listOperations } from './operations.ts';
import { checkSentReset, grantOrCharge, reset, reverse, review, undo } from './orders.ts';
import {
  NewGrantOrCharge,
  NewReset,
  NewReversal,
  OperationDone,
  OperationOutcome,
  OperationPage,
  OperationPaging,
  OperationParams,
  Review,
  ReviewInput,
} from './schemas.ts';

const tags = ['Console: money'];
const config = { permission: 'mint' } as const;
const operation = { tags, headers: IdempotencyHeader, response: { 200: OperationDone } };

const GRANTS_AND_CHARGES = [
  { kind: 'grant', undoId: 'undoGrant', summary: 'Give people money from the mint, all or none' },
  {
    kind: 'charge',
    undoId: 'undoCharge',
    summary: 'Take money from people for the mint, all or none. It may overdraw',
  },
] as const;

export function addMoneyRoutes(api: Api, services: OrganisingServices): void {
  const { queries } = services.database;

  for (const { kind, undoId, summary } of GRANTS_AND_CHARGES) {
    api.post(
      `/admin/${kind}s`,
      {
        config: { ...config, checkSentBody: refuseScheduleFor('/admin/standing-orders') },
        schema: { ...operation, operationId: kind, summary, body: NewGrantOrCharge },
      },
      (request) =>
        grantOrCharge(services, actorOf(request), kind, request.body, request.headers['idempotency-key']),
    );
    api.post(
      `/admin/${kind}s/:id/undo`,
      {
        config,
        schema: { ...operation, operationId: undoId, summary: `Undo a ${kind}`, params: OperationParams },
      },
      (request) =>
        undo(services, actorOf(request), kind, request.params.id, request.headers['idempotency-key']),
    );
  }

  api.post(
    '/admin/reset',
    {
      config: { ...config, access: 'recentlyVerified', checkSentBody: checkSentReset },
      schema: {
        ...operation,
        operationId: 'reset',
        summary: 'Start a new term: set balances and cancel pending requests. The history stays',
        body: NewReset,
      },
    },
    (request) => reset(services, actorOf(request), request.body, request.headers['idempotency-key']),
  );

  api.post(
    '/admin/operations/review',
    {
      config,
      schema: {
        tags,
        operationId: 'reviewOperation',
        summary: 'Learn whom a grant, charge or reset would be for, and its total. Nothing changes',
        body: ReviewInput,
        response: { 200: Review },
      },
    },
    (request) => review(services, request.body),
  );

  api.get(
    '/admin/operations/outcome',
    {
      config,
      schema: {
        tags,
        operationId: 'findOperationOutcome',
        summary: 'Learn whether your grant, charge, undo or reset went through, without repeating it',
        headers: OutcomeHeader,
        response: { 200: OperationOutcome },
      },
    },
    async (request) => {
      const key = readIdempotencyKey(actorOf(request).accountId, request.headers['idempotency-key'], []);
      return { operation: await findOperationByKey(queries, key) };
    },
  );

  api.get(
    '/admin/operations',
    {
      config,
      schema: {
        tags,
        operationId: 'listOperations',
        summary: 'List grants, charges, resets and undos, the newest first',
        querystring: OperationPaging,
        response: { 200: OperationPage },
      },
    },
    (request) => listOperations(queries, request.query),
  );

  api.post(
    '/admin/transactions/:id/reverse',
    {
      config,
      schema: {
        tags,
        operationId: 'reverseTransaction',
        summary: 'Pay back a payment that you may see. It may overdraw',
        headers: IdempotencyHeader,
        params: TransactionParams,
        body: NewReversal,
        response: { 200: Named(Transaction) },
      },
    },
    (request) =>
      reverse(
        services,
        actorOf(request),
        request.params.id,
        request.body.note,
        request.headers['idempotency-key'],
      ),
  );
}
