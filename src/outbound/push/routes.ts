import { signInOf } from '../../accounts/http/access.ts';
import { actorOf } from '../../actors/routes.ts';
import { storedSizeOf } from '../../actors/write-budget.ts';
import { type Api, OK, Ok } from '../../api/schemas.ts';
import { readStatus } from './reading.ts';
import { PushStatus, PushSubscribing, PushUnsubscribing } from './schemas.ts';
import type { PushServices } from './services.ts';
import { subscribe, testSubscription, unsubscribe } from './subscribing.ts';

const tags = ['Push'];
// No scope gives `manage`, so no token reaches these routes.
const config = { permission: 'manage' } as const;

export function addPushRoutes(api: Api, services: PushServices): void {
  api.post(
    '/me/push',
    {
      config,
      schema: {
        tags,
        operationId: 'subscribeToPush',
        summary: 'Have your notifications pushed to this browser, or change how',
        body: PushSubscribing,
        response: { 200: Ok },
      },
    },
    async (request) => {
      await services.writeBudget.spend(
        actorOf(request),
        storedSizeOf(request.body.subscription.endpoint),
        () => subscribe(services, signInOf(request), request.body),
      );
      return OK;
    },
  );

  api.get(
    '/me/push',
    {
      config,
      schema: {
        tags,
        operationId: 'getPushStatus',
        summary: "Read this sign-in's subscription, and its recent deliveries",
        response: { 200: PushStatus },
      },
    },
    (request) => readStatus(services.database.queries, signInOf(request)),
  );

  api.delete(
    '/me/push',
    {
      config,
      schema: {
        tags,
        operationId: 'unsubscribeFromPush',
        summary: 'End a subscription, if there is one',
        body: PushUnsubscribing,
        response: { 200: Ok },
      },
    },
    async (request) => {
      await unsubscribe(services, signInOf(request), request.body);
      return OK;
    },
  );

  api.post(
    '/me/push/test',
    {
      config,
      schema: {
        tags,
        operationId: 'testPush',
        summary: "Queue a test for this sign-in's subscription, which is tried once",
        response: { 200: Ok },
      },
    },
    async (request) => {
      await testSubscription(services, signInOf(request));
      return OK;
    },
  );
}
