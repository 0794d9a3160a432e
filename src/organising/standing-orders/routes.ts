import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import { MINT } from '../../ledger/transfers.ts';
import { IdempotencyHeader } from '../../payments/schemas.ts';
import { checkSentSchedule } from '../../schedules/input.ts';
import { findOrderByKey, getOrder, listOrders, listRuns, paginationOf } from '../../schedules/reading.ts';
import { isOfMint, type OrderRow } from '../../schedules/rows.ts';
import {
  KeyHeader,
  RunPage,
  RunPaging,
  StandingOrderPaging,
  StandingOrderParams,
} from '../../schedules/schemas.ts';
import type { OrganisingServices } from '../services.ts';
import { changeMintOrder } from './changing.ts';
import { findPeopleOf, toMintStandingOrder } from './presenting.ts';
import { scheduleOperation } from './scheduling.ts';
import {
  MintStandingOrderAnswer,
  MintStandingOrderChange,
  MintStandingOrderOutcome,
  MintStandingOrderPage,
  NewMintStandingOrder,
} from './schemas.ts';

const tags = ['Console: money'];
const config = { permission: 'mint' } as const;
const one = { tags, params: StandingOrderParams, response: { 200: MintStandingOrderAnswer } };

export function addMintOrderRoutes(api: Api, services: OrganisingServices): void {
  const { queries } = services.database;
  const answerWith = async (order: OrderRow) => ({
    standingOrder: toMintStandingOrder(order, await findPeopleOf(queries, [order])),
  });

  api.post(
    '/admin/standing-orders',
    {
      config: { ...config, checkSentBody: checkSentSchedule },
      schema: {
        tags,
        operationId: 'createMintStandingOrder',
        summary: 'Schedule a grant or a charge, such as wages or rent',
        headers: IdempotencyHeader,
        body: NewMintStandingOrder,
        response: { 200: MintStandingOrderAnswer },
      },
    },
    async (request) => ({
      standingOrder: await scheduleOperation(
        services,
        actorOf(request),
        request.body,
        request.headers['idempotency-key'],
      ),
    }),
  );

  api.get(
    '/admin/standing-orders',
    {
      config,
      schema: {
        tags,
        operationId: 'listMintStandingOrders',
        summary: 'List the scheduled grants and charges of all organisers, the newest first',
        querystring: StandingOrderPaging,
        response: { 200: MintStandingOrderPage },
      },
    },
    async (request) => {
      const orders = await listOrders(queries, MINT, 'target_id', request.query);
      const people = await findPeopleOf(queries, orders);
      return {
        standingOrders: orders.map((order) => toMintStandingOrder(order, people)),
        pagination: paginationOf(orders),
      };
    },
  );

  api.get(
    '/admin/standing-orders/outcome',
    {
      config,
      schema: {
        tags,
        operationId: 'findMintStandingOrderOutcome',
        summary: 'Learn whether your grant or charge was scheduled, without repeating the call',
        headers: KeyHeader,
        response: { 200: MintStandingOrderOutcome },
      },
    },
    async (request) => {
      const order = await findOrderByKey(
        queries,
        actorOf(request).accountId,
        request.headers['idempotency-key'],
      );
      return order && isOfMint(order) ? answerWith(order) : {};
    },
  );

  api.get(
    '/admin/standing-orders/:id',
    {
      config,
      schema: { ...one, operationId: 'getMintStandingOrder', summary: 'Read a scheduled grant or charge' },
    },
    async (request) => answerWith(await getOrder(queries, MINT, request.params.id)),
  );

  api.put(
    '/admin/standing-orders/:id',
    {
      config,
      schema: {
        ...one,
        operationId: 'changeMintStandingOrder',
        summary: 'Pause, resume or cancel a scheduled grant or charge',
        body: MintStandingOrderChange,
      },
    },
    async (request) => ({
      standingOrder: await changeMintOrder(
        services,
        actorOf(request),
        request.params.id,
        request.body.action,
      ),
    }),
  );

  api.get(
    '/admin/standing-orders/:id/runs',
    {
      config,
      schema: {
        ...one,
        operationId: 'listMintStandingOrderRuns',
        summary: 'List the runs of a scheduled grant or charge, the latest first',
        querystring: RunPaging,
        response: { 200: RunPage },
      },
    },
    async (request) =>
      listRuns(queries, MINT, await getOrder(queries, MINT, request.params.id), request.query),
  );
}
