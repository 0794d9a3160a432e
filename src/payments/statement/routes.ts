import Type from 'typebox';
import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import type { PaymentServices } from '../services.ts';
import { readBalanceCurve } from './balance-curve.ts';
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
const CsvFile = {
  description: 'A CSV file.',
  content: { 'text/csv': { schema: Type.Unsafe<unknown>({ type: 'string' }) } },
};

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
      const { from, to } = request.query;
      const csv = await openStatement(
        queries,
        accountId,
        request.query,
        heavyReads.throttleFor(accountId, reply),
      );
      const name = ['statement', from && `from-${from}`, to && `to-${to}`].filter(Boolean).join('-');
      reply.header('content-disposition', `attachment; filename="${name}.csv"`);
      return reply.type('text/csv; charset=utf-8').send(csv);
    },
  );
}
