import { knownCallerOf } from '../../accounts/http/access.ts';
import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import { IdempotencyHeader } from '../../payments/schemas.ts';
import { submitWithProofs } from '../../payments/signing/proofs.ts';
import { getVisibleRow } from '../../payments/transactions/reading.ts';
import { findItemRows, unknownItem } from '../items/reading.ts';
import {
  ItemParams,
  NewPurchase,
  OrderAnswer,
  OrderChange,
  OrderPage,
  OrderParams,
  OrderQuery,
  Purchase,
} from '../schemas.ts';
import { type ShopServices, shopOff } from '../services.ts';
import { BuyItem } from './buy-item.ts';
import { CancelOrder, FulfilOrder } from './closing.ts';
import { getOrder, listOrders } from './reading.ts';

const tags = ['Shop'];
const reading = { permission: 'read' } as const;

export function addOrderRoutes(api: Api, services: ShopServices): void {
  const { queries } = services.database;

  api.post(
    '/items/:id/buy',
    {
      config: { permission: 'pay' },
      schema: {
        tags,
        operationId: 'buyItem',
        summary: 'Buy an item, with one payment at its listed price',
        params: ItemParams,
        headers: IdempotencyHeader,
        body: NewPurchase,
        response: { 200: Purchase },
      },
    },
    async (request) => {
      const { body, params, headers } = request;
      const [isShopOn, [item]] = await Promise.all([services.isShopOn(), findItemRows(queries, [params.id])]);
      if (!item) throw isShopOn ? unknownItem() : shopOff();
      const command = new BuyItem(actorOf(request), { item, isShopOn }, body, headers['idempotency-key']);
      return submitWithProofs(services, knownCallerOf(request), body, command);
    },
  );

  api.get(
    '/orders',
    {
      config: reading,
      schema: {
        tags,
        operationId: 'listOrders',
        summary: 'List what you have sold and bought, the newest first',
        querystring: OrderQuery,
        response: { 200: OrderPage },
      },
    },
    (request) => listOrders(queries, actorOf(request).accountId, request.query),
  );

  api.get(
    '/orders/:id',
    {
      config: reading,
      schema: {
        tags,
        operationId: 'getOrder',
        summary: 'Read an order',
        params: OrderParams,
        response: { 200: OrderAnswer },
      },
    },
    async (request) => ({ order: await getOrder(queries, actorOf(request).accountId, request.params.id) }),
  );

  api.put(
    '/orders/:id',
    {
      // Handing over needs the first, and cancelling the second.
      config: { permission: 'request', orPermission: 'pay' },
      schema: {
        tags,
        operationId: 'closeOrder',
        summary: 'Mark an order as handed over, or cancel it with a refund',
        params: OrderParams,
        headers: IdempotencyHeader,
        body: OrderChange,
        response: { 200: OrderAnswer },
      },
    },
    async (request) => {
      const { body, params, headers } = request;
      const actor = actorOf(request);
      const order = await getOrder(queries, actor.accountId, params.id);
      if (body.action === 'fulfil')
        return { order: await services.commands.submit(new FulfilOrder(actor, order)) };
      const payment = await getVisibleRow(queries, actor.accountId, order.id);
      const command = new CancelOrder(actor, order, payment, body, headers['idempotency-key']);
      return { order: await submitWithProofs(services, knownCallerOf(request), body, command) };
    },
  );
}
