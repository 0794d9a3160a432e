import type { FastifyReply } from 'fastify';
import Type from 'typebox';
import { ActingAsQuery } from '../../actors/acting-as.ts';
import { type Actor, callerIdOf } from '../../actors/actor.ts';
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
  const throttleFor = (actor: Actor, reply: FastifyReply) => heavyReads.throttleFor(callerIdOf(actor), reply);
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
      const actor = actorOf(request);
      return listMovements(queries, actor.accountId, request.query, throttleFor(actor, reply));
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
      const actor = actorOf(request);
      return readBalanceCurve(queries, actor.accountId, request.query, throttleFor(actor, reply));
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
        querystring: Type.Object({ ...StatementQuery.properties, ...ActingAsQuery.properties }),
        response: { 200: CsvFile },
      },
    },
    async (request, reply) => {
      const actor = actorOf(request);
      const csv = await openStatement(queries, actor, request.query, throttleFor(actor, reply));
      return sendCsv(reply, csv, 'statement', request.query);
    },
  );
}
