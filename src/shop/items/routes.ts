import { callerIdOf } from '../../actors/actor.ts';
import { actorOf } from '../../actors/routes.ts';
import { storedSizeOf } from '../../actors/write-budget.ts';
import { type Api, OK, Ok } from '../../api/schemas.ts';
import { ItemAnswer, ItemChanges, ItemPage, ItemParams, ItemQuery, NewItem } from '../schemas.ts';
import { requireShop, type ShopServices } from '../services.ts';
import { listItems } from './browsing.ts';
import { getItem } from './reading.ts';
import { changeItem, createItem, removeItem } from './selling.ts';

const tags = ['Shop'];
const reading = { permission: 'read' } as const;
const managing = { permission: 'manage' } as const;

/** The text is stored twice, since a copy is kept for searching. */
const bytesOf = ({ name = '', description }: ItemChanges): number =>
  storedSizeOf(`${name}${description ?? ''}`.repeat(2));

export function addItemRoutes(api: Api, services: ShopServices): void {
  const { database, heavyReads, writeBudget } = services;

  api.get(
    '/items',
    {
      config: reading,
      schema: {
        tags,
        operationId: 'listItems',
        summary: 'Browse or search what is for sale, the newest first',
        querystring: ItemQuery,
        response: { 200: ItemPage },
      },
    },
    async (request, reply) => {
      await requireShop(services);
      const actor = actorOf(request);
      return listItems(
        database.queries,
        actor,
        request.query,
        heavyReads.throttleFor(callerIdOf(actor), reply),
      );
    },
  );

  api.get(
    '/items/:id',
    {
      config: reading,
      schema: {
        tags,
        operationId: 'getItem',
        summary: 'Read an item',
        params: ItemParams,
        response: { 200: ItemAnswer },
      },
    },
    async (request) => {
      await requireShop(services);
      return { item: await getItem(database.queries, actorOf(request), request.params.id) };
    },
  );

  api.post(
    '/items',
    {
      config: managing,
      schema: {
        tags,
        operationId: 'createItem',
        summary: 'List an item for sale',
        body: NewItem,
        response: { 200: ItemAnswer },
      },
    },
    async (request) => {
      await requireShop(services);
      const [actor, { body }] = [actorOf(request), request];
      return { item: await writeBudget.spend(actor, bytesOf(body), () => createItem(database, actor, body)) };
    },
  );

  api.patch(
    '/items/:id',
    {
      config: managing,
      schema: {
        tags,
        operationId: 'updateItem',
        summary: 'Change an item of yours',
        params: ItemParams,
        body: ItemChanges,
        response: { 200: ItemAnswer },
      },
    },
    async (request) => {
      await requireShop(services);
      const [actor, { body, params }] = [actorOf(request), request];
      const change = () => changeItem(database, actor, params.id, body);
      return { item: await writeBudget.spend(actor, bytesOf(body), change) };
    },
  );

  api.delete(
    '/items/:id',
    {
      config: managing,
      schema: {
        tags,
        operationId: 'removeItem',
        summary: 'Stop selling an item',
        params: ItemParams,
        response: { 200: Ok },
      },
    },
    async (request) => {
      await removeItem(database, actorOf(request), request.params.id);
      return OK;
    },
  );
}
