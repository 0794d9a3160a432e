import { knownCallerOf } from '../../accounts/http/access.ts';
import { actorOf } from '../../actors/routes.ts';
import { storedSizeOf } from '../../actors/write-budget.ts';
import { type Api, OK, Ok } from '../../api/schemas.ts';
import { createWebhook, deleteWebhook, testWebhook } from './managing.ts';
import { listDeliveries, listWebhooks } from './reading.ts';
import {
  CreatedWebhook,
  DeliveryAnswer,
  DeliveryPage,
  DeliveryPaging,
  NewWebhook,
  WebhookPage,
  WebhookPaging,
  WebhookParams,
} from './schemas.ts';
import type { WebhookServices } from './services.ts';

const tags = ['Webhooks'];
// No scope gives `manage`, so no token reaches these routes. Of a shared account's members, only its owners have it.
const config = { permission: 'manage' } as const;

export function addWebhookRoutes(api: Api, services: WebhookServices): void {
  const { database, writeBudget, webhookRule } = services;
  api.post(
    '/me/webhooks',
    {
      config: { ...config, access: 'recentlyVerified' },
      schema: {
        tags,
        operationId: 'createWebhook',
        summary: 'Have your notifications posted to an address',
        body: NewWebhook,
        response: { 200: CreatedWebhook },
      },
    },
    (request) =>
      writeBudget.spend(actorOf(request), storedSizeOf(request.body.url), () =>
        createWebhook(services, actorOf(request), knownCallerOf(request), request.body),
      ),
  );

  api.get(
    '/me/webhooks',
    {
      config,
      schema: {
        tags,
        operationId: 'listWebhooks',
        summary: 'List your webhooks, the newest first',
        querystring: WebhookPaging,
        response: { 200: WebhookPage },
      },
    },
    (request) => listWebhooks(database.queries, webhookRule, actorOf(request), request.query),
  );

  api.delete(
    '/me/webhooks/:id',
    {
      config,
      schema: {
        tags,
        operationId: 'deleteWebhook',
        summary: 'Remove a webhook, with the deliveries that wait for it',
        params: WebhookParams,
        response: { 200: Ok },
      },
    },
    async (request) => {
      await deleteWebhook(services, actorOf(request), knownCallerOf(request), request.params.id);
      return OK;
    },
  );

  api.get(
    '/me/webhooks/:id/deliveries',
    {
      // A page asks again while a delivery is pending, which must not keep a shared computer signed in.
      config: { ...config, isBackground: true },
      schema: {
        tags,
        operationId: 'listWebhookDeliveries',
        summary: "List a webhook's recent deliveries, the newest first",
        params: WebhookParams,
        querystring: DeliveryPaging,
        response: { 200: DeliveryPage },
      },
    },
    (request) =>
      listDeliveries(database.queries, actorOf(request).accountId, request.params.id, request.query),
  );

  api.post(
    '/me/webhooks/:id/test',
    {
      config,
      schema: {
        tags,
        operationId: 'testWebhook',
        summary: 'Queue a delivery of the type `test`, which is tried once',
        params: WebhookParams,
        response: { 200: DeliveryAnswer },
      },
    },
    async (request) => ({ delivery: await testWebhook(services, actorOf(request), request.params.id) }),
  );
}
