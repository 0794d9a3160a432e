import type { FastifyInstance } from 'fastify';
import type { Database } from '../database/database.ts';
import { OutboundCaller } from './calls/caller.ts';
import { Dispatcher } from './dispatch/dispatcher.ts';
import type { Sending } from './dispatch/preparing.ts';

/** Sends what is in the outbox for as long as the server runs. */
export function dispatchWhileServing<Notification>(
  app: FastifyInstance,
  database: Database,
  allowedHosts: readonly string[],
  sending: Sending<Notification>,
): void {
  const dispatcher = new Dispatcher(database, new OutboundCaller(allowedHosts), sending, app.log);
  app.addHook('onReady', async () => dispatcher.start());
  app.addHook('preClose', () => dispatcher.stop());
}
