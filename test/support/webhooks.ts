import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingHttpHeaders, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { type Caller, ok } from './caller.ts';
import { atEnd } from './scratch.ts';
import { PATIENTLY } from './waiting.ts';

export interface ReceivedCall {
  path: string;
  headers: IncomingHttpHeaders;
  body: string;
  response: ServerResponse;
}

/** A listener on loopback that keeps its calls. `answer` gives a status, or nothing to leave the call open. */
export async function startReceiver(answer: (call: ReceivedCall) => number | undefined = () => 204) {
  const server = createServer(async (request, response) => {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    const call = { path: request.url, headers: request.headers, body, response };
    receiver.calls.push(call);
    const status = receiver.answer(call);
    if (status) response.writeHead(status).end();
  });
  server.on('connection', () => receiver.connectionCount++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => {
    server.close();
    server.closeAllConnections();
  });
  const { port } = server.address();
  const receiver = {
    port,
    host: `127.0.0.1:${port}`,
    url: `http://127.0.0.1:${port}`,
    answer,
    calls: [] as ReceivedCall[],
    connectionCount: 0,
  };
  return receiver;
}

/** The owner needs a recent passkey check. */
export const addWebhook = (owner: Caller, url: string) => ok(owner.post('/me/webhooks', { url }));

/** As Standard Webhooks describes it, and not by way of the library that has signed. */
export function isSignedWith(secret: string, { headers, body }: ReceivedCall): boolean {
  const key = Buffer.from(secret.replace(/^whsec_/, ''), 'base64');
  const signed = `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`;
  return headers['webhook-signature'] === `v1,${createHmac('sha256', key).update(signed).digest('base64')}`;
}

/** Repeats a check until it passes. `expect.poll` would move a stopped clock on, and so make retries due. */
export async function eventually(check: () => unknown): Promise<void> {
  for (const deadline = performance.now() + PATIENTLY.timeout; ; await sleep(25))
    try {
      return void (await check());
    } catch (error) {
      if (performance.now() > deadline) throw error;
    }
}

/** Waits until no delivery of the site is waiting or under way. */
export function untilSent({ queries }) {
  const waiting = queries.selectFrom('outbound_deliveries').selectAll().where('due_at', 'is not', null);
  return eventually(async () => expect(await waiting.execute()).toEqual([]));
}
