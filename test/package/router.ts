import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { request as plainRequest } from 'node:http';
import { createServer } from 'node:https';
import { atEnd } from '../support/scratch.ts';
import { fetchTrusting } from '../support/secure-fetch.ts';

/** Ends TLS on loopback, and adds the headers that Heroku's router does. Gives a `fetch` that trusts its certificate. */
export async function startRouter({ authority, server }, dynoPort: number) {
  const requestIds: string[] = [];
  const identity = { cert: readFileSync(server.cert), key: readFileSync(server.key) };
  const router = createServer(identity, (request, response) => {
    const { method, url: path, headers, socket } = request;
    requestIds.push(randomUUID());
    const added = {
      'x-forwarded-for': [headers['x-forwarded-for'], socket.remoteAddress].filter(Boolean).join(', '),
      'x-forwarded-proto': 'https',
      'x-forwarded-port': '443',
      'x-request-id': requestIds.at(-1),
    };
    const target = { host: '127.0.0.1', port: dynoPort, method, path, headers: { ...headers, ...added } };
    const forwarded = plainRequest(target, (answer) =>
      answer.pipe(response.writeHead(answer.statusCode, answer.rawHeaders)),
    );
    request.pipe(forwarded).on('error', () => response.destroy());
  }).listen(0, '127.0.0.1');
  await once(router, 'listening');
  atEnd(() => router.close().closeAllConnections());

  const fetch = fetchTrusting(readFileSync(authority.cert));
  return { url: `https://127.0.0.1:${router.address().port}`, requestIds, fetch };
}
