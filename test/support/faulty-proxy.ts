import { once } from 'node:events';
import { createServer, request as forward, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { constants, createGzip } from 'node:zlib';
import { atEnd } from './scratch.ts';

export interface ProxyHabits {
  /** Without it, the proxy speaks plain http. */
  identity?: { cert: Buffer; key: Buffer };
  /** What it sends as X-Forwarded-For, given the caller's own. By default it appends the caller's address. */
  forwardedFor?(given: string | undefined): string | undefined;
  buffers?: boolean;
  compresses?: 'at once' | 'in blocks';
  clockOffsetMs?: number;
  /** Returns something truthy if it has dealt with the request itself. */
  intercept?(request: IncomingMessage, response: ServerResponse): unknown;
}

const appendCaller = (given?: string) => (given ? `${given}, 127.0.0.1` : '127.0.0.1');

/** A proxy on loopback. Set `upstream` once the site, which must know the proxy's origin, has started. */
export async function startProxy(habits: ProxyHabits) {
  const { identity, forwardedFor = appendCaller, buffers, compresses, clockOffsetMs = 0, intercept } = habits;
  function handle(request: IncomingMessage, response: ServerResponse) {
    if (intercept?.(request, response)) return;
    const { 'x-forwarded-for': given, ...headers } = request.headers;
    const sent = forwardedFor(given as string | undefined);
    if (sent) headers['x-forwarded-for'] = sent;
    const forwarded = forward(proxy.upstream + request.url, { headers, agent: false }, async (answer) => {
      const zips = compresses && headers['accept-encoding'] === 'gzip';
      const date = new Date(Date.now() + clockOffsetMs).toUTCString();
      response.writeHead(answer.statusCode, {
        ...answer.headers,
        date,
        ...(zips && { 'content-encoding': 'gzip' }),
      });
      const flush = compresses === 'at once' ? constants.Z_SYNC_FLUSH : constants.Z_NO_FLUSH;
      if (buffers) response.end(await buffer(answer));
      else (zips ? answer.pipe(createGzip({ flush })) : answer).pipe(response);
    });
    forwarded.on('error', () => response.destroy()).end();
    response.on('close', () => forwarded.destroy());
  }
  const server = (identity ? createSecureServer(identity, handle) : createServer(handle)).listen(
    0,
    '127.0.0.1',
  );
  await once(server, 'listening');
  atEnd(() => server.close().closeAllConnections());
  const proxy = {
    origin: `${identity ? 'https' : 'http'}://localhost:${server.address().port}`,
    upstream: '',
  };
  return proxy;
}
