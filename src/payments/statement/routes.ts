import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import type { PaymentServices } from '../services.ts';
import { readBalanceCurve } from './balance-curve.ts';
import { CsvFile, sendCsv } from './csv.ts';
import { listMovements } from './movement-list.ts';
import {
  BalanceHistory,
  BalanceHistoryQuery,
  Movement,
  MovementPage,
  MovementPaging,
  StatementQuery,
} from './schemas.ts';
import { openStatement } from './statement.ts';

const tags = ['Transactions'];
const heavy = { permission: 'read', isCostly: true } as const;

export function addStatementRoutes(api: Api, { database: { queries }, heavyReads }: PaymentServices): void {
  api.addSchema(Movement);

  api.get(
    '/me/movements',
    {
      config: { permission: 'read' },
      schema: {
        tags,
        operationId: 'listMovements',
        summary: 'List or search the changes of your balance, the newest first',
        querystring: MovementPaging,
        response: { 200: MovementPage },
      },
    },
    (request, reply) => {
      const { accountId } = actorOf(request);
      return listMovements(queries, accountId, request.query, heavyReads.throttleFor(accountId, reply));
    },
  );

  api.get(
    '/me/balance-history',
    {
      config: heavy,
      schema: {
        tags,
        operationId: 'getBalanceHistory',
        summary: 'Read how your balance has moved, for a chart',
        querystring: BalanceHistoryQuery,
        response: { 200: BalanceHistory },
      },
    },
    (request, reply) => {
      const { accountId } = actorOf(request);
      return readBalanceCurve(queries, accountId, request.query, heavyReads.throttleFor(accountId, reply));
    },
  );

  api.get(
    '/me/statement',
    {
      config: heavy,
      exposeHeadRoute: false,
      schema: {
        tags,
        operationId: 'getStatement',
        summary: 'Download what has come in and gone out, with the running balance',
        querystring: StatementQuery,
        response: { 200: CsvFile },
      },
    },
    async (request, reply) => {
      const { accountId } = actorOf(request);
      const csv = await openStatement(
        queries,
        accountId,
        request.query,
        heavyReads.throttleFor(accountId, reply),
      );
      return sendCsv(reply, csv, 'statement', request.query);
    },
  );
}
