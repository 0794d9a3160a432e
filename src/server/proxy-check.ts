// The server's half of `tessera doctor --public`. It gives verdicts on the caller's own request, and never an address.
import { PassThrough } from 'node:stream';
import type { FastifyRequest } from 'fastify';
import Type from 'typebox';
import { replaceable } from '../api/replaceable.ts';
import type { Api } from '../api/schemas.ts';

export const PROXY_CHECK_PATH = '/healthz/proxy';
/** The caller puts this into X-Forwarded-For. It is reserved for documentation, so no proxy would add it. */
export const MADE_UP_ADDRESS = '192.0.2.1';
/** The time between the stream's two events. A proxy that buffers delivers them together. */
export const PROXY_CHECK_PAUSE_MS = 2000;

/** What became of X-Forwarded-For. A stranger can learn as much from the rate limit's headers. */
export type Forwarding = 'right' | 'missing' | 'passed_on' | 'too_few_trusted' | 'too_many_trusted';

const Events = {
  description: 'Server-sent events: `status` at once, with `{forwarding}`, and `end` two seconds later.',
  content: { 'text/event-stream': { schema: Type.Unsafe<unknown>({ type: 'string' }) } },
};

export function addProxyCheck(app: Api): void {
  app.get(
    replaceable(PROXY_CHECK_PATH),
    {
      exposeHeadRoute: false,
      config: { access: 'open' },
      schema: {
        tags: ['Site'],
        operationId: 'checkProxy',
        summary: 'A short stream, from which `tessera doctor` learns how a proxy treats requests',
        response: { 200: Events },
      },
    },
    (request, reply) => {
      const body = new PassThrough();
      body.write(`event: status\ndata: ${JSON.stringify({ forwarding: forwardingOf(request) })}\n\n`);
      const ending = setTimeout(() => body.end('event: end\ndata: {}\n\n'), PROXY_CHECK_PAUSE_MS);
      reply.raw.once('close', () => clearTimeout(ending));
      // The notification stream has the same headers, so that a proxy treats both alike.
      reply.headers({ 'cache-control': 'no-store, no-transform', 'x-accel-buffering': 'no' });
      return reply.type('text/event-stream').send(body);
    },
  );
}

function forwardingOf({ headers, ip, ips = [ip] }: FastifyRequest): Forwarding {
  const listed = String(headers['x-forwarded-for'] ?? '').match(/[^\s,]+/g) ?? [];
  const addedByProxies = listed.filter((address) => address !== MADE_UP_ADDRESS).length;
  if (ip === MADE_UP_ADDRESS) return addedByProxies === 0 ? 'passed_on' : 'too_many_trusted';
  if (addedByProxies === 0) return 'missing';
  // `ips` holds the connection's own address, and then each forwarded one that is believed.
  return ips.length - 1 < addedByProxies ? 'too_few_trusted' : 'right';
}
