import { knownCallerOf, signInOf } from '../accounts/http/access.ts';
import { actorOf } from '../actors/routes.ts';
import type { Api } from '../api/schemas.ts';
import { IdempotencyHeader, SigningOptions } from '../payments/schemas.ts';
import type { PaymentServices } from '../payments/services.ts';
import { submitWithProofs } from '../payments/signing/proofs.ts';
import { findParties } from '../people/persons.ts';
import { CreateOrder } from './commands/create-order.ts';
import { checkSentOrder, readSchedule } from './input.ts';
import { beginSigningOrder, changeOwnOrder } from './own-orders.ts';
import { toStandingOrder, toStandingOrders } from './presenting.ts';
import { findOrderByKey, getOrder, isVisibleTo, listOrders, listRuns, paginationOf } from './reading.ts';
import { accountIdsOf, type OrderRow } from './rows.ts';
import {
  KeyHeader,
  NewStandingOrder,
  RunPage,
  RunPaging,
  StandingOrderAnswer,
  StandingOrderChange,
  StandingOrderOutcome,
  StandingOrderPage,
  StandingOrderParams,
  StandingOrderQuery,
  StandingOrderWish,
} from './schemas.ts';

const tags = ['Standing orders'];
const reading = { permission: 'read' } as const;
// Making or resuming an order that pays also needs the permission `pay`, which is checked when the command runs.
const requesting = { permission: 'request' } as const;
const one = { tags, params: StandingOrderParams, response: { 200: StandingOrderAnswer } };

export function addScheduleRoutes(api: Api, services: PaymentServices): void {
  const { queries } = services.database;

  api.post(
    '/standing-orders',
    {
      config: { ...requesting, checkSentBody: checkSentOrder },
      schema: {
        tags,
        operationId: 'createStandingOrder',
        summary: 'Pay or ask someone later, or again and again',
        headers: IdempotencyHeader,
        body: NewStandingOrder,
        response: { 200: StandingOrderAnswer },
      },
    },
    async (request) => {
      const { body, headers } = request;
      const timetable = await readSchedule(body.schedule);
      const command = new CreateOrder(actorOf(request), body, timetable, headers['idempotency-key']);
      return { standingOrder: await submitWithProofs(services, knownCallerOf(request), body, command) };
    },
  );

  api.post(
    '/standing-orders/challenge',
    {
      config: { permission: 'pay', checkSentBody: checkSentOrder },
      schema: {
        tags,
        operationId: 'beginSigningStandingOrder',
        summary: 'Get the statement of a standing order that pays, and the options for signing it',
        body: StandingOrderWish,
        response: { 200: SigningOptions },
      },
    },
    (request) => beginSigningOrder(services, actorOf(request), signInOf(request), request.body),
  );

  api.get(
    '/standing-orders',
    {
      config: reading,
      schema: {
        tags,
        operationId: 'listStandingOrders',
        summary: "List your standing orders, or others' to you, the newest first",
        querystring: StandingOrderQuery,
        response: { 200: StandingOrderPage },
      },
    },
    async (request) => {
      const { accountId } = actorOf(request);
      const side = request.query.direction === 'incoming' ? 'target_id' : 'actor_id';
      const orders = await listOrders(queries, accountId, side, request.query);
      return {
        standingOrders: await toStandingOrders(queries, accountId, orders),
        pagination: paginationOf(orders),
      };
    },
  );

  api.get(
    '/standing-orders/outcome',
    {
      config: reading,
      schema: {
        tags,
        operationId: 'findStandingOrderOutcome',
        summary: 'Learn whether a standing order whose answer was lost was made, without repeating the call',
        headers: KeyHeader,
        response: { 200: StandingOrderOutcome },
      },
    },
    async (request) => {
      const { accountId } = actorOf(request);
      const order = await findOrderByKey(queries, accountId, request.headers['idempotency-key']);
      return order && isVisibleTo(order, accountId) ? answerWith(accountId, order) : {};
    },
  );

  api.get(
    '/standing-orders/:id',
    {
      config: reading,
      schema: { ...one, operationId: 'getStandingOrder', summary: 'Read a standing order' },
    },
    async (request) => {
      const { accountId } = actorOf(request);
      return answerWith(accountId, await getOrder(queries, accountId, request.params.id));
    },
  );

  api.put(
    '/standing-orders/:id',
    {
      config: requesting,
      schema: {
        ...one,
        operationId: 'changeStandingOrder',
        summary: 'Pause, resume or cancel a standing order of yours',
        body: StandingOrderChange,
      },
    },
    async (request) => ({
      standingOrder: await changeOwnOrder(
        services,
        actorOf(request),
        signInOf(request),
        request.params.id,
        request.body,
      ),
    }),
  );

  api.get(
    '/standing-orders/:id/runs',
    {
      config: reading,
      schema: {
        ...one,
        operationId: 'listStandingOrderRuns',
        summary: "List a standing order's runs, the latest first",
        querystring: RunPaging,
        response: { 200: RunPage },
      },
    },
    async (request) => {
      const { accountId } = actorOf(request);
      return listRuns(
        queries,
        accountId,
        await getOrder(queries, accountId, request.params.id),
        request.query,
      );
    },
  );

  async function answerWith(viewerId: number, order: OrderRow) {
    return {
      standingOrder: toStandingOrder(order, viewerId, await findParties(queries, accountIdsOf(order))),
    };
  }
}
