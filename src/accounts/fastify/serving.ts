import type { FastifyInstance } from 'fastify';
import { replaceable } from '../../api/replaceable.ts';
import type { Accounts } from '../accounts.ts';
import { startBackgroundWork } from '../background.ts';
import type { Route } from '../http/route.ts';

export function addRoutes(app: FastifyInstance, accounts: Accounts, routes: readonly Route[]): void {
  // An app's `onRoute` hook may change what it is given, so it gets copies.
  for (const { handle, schema, config, url, isReplaceable, ...options } of routes)
    app.route({
      ...options,
      url: isReplaceable ? replaceable(url) : url,
      schema: { ...schema },
      config: { ...config },
      handler: (request, reply) => handle(accounts, request, reply),
    });
}

export function runBackgroundWorkWith(app: FastifyInstance, accounts: Accounts): void {
  let stop: (() => Promise<void>) | undefined;
  app.addHook('onReady', async () => {
    stop = await startBackgroundWork(accounts);
  });
  // Not `onClose`, whose order would decide whether the store is still open.
  app.addHook('preClose', async () => stop?.());
}
