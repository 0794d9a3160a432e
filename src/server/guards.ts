import cors from '@fastify/cors';
import helmet from '@fastify/helmet';
import rateLimit, { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ApiError } from '../api/errors.ts';

// A class of 200 behind one address needs about 600 ceremony calls to sign up.
const REQUESTS_PER_MINUTE = 1200;
const MAX_TRACKED_CALLERS = 50_000;
const READ_METHODS = ['GET', 'HEAD', 'OPTIONS'];

export async function addSecurityHeaders(
  app: FastifyInstance,
  webOrigins: string[],
  isHttps: boolean,
): Promise<void> {
  await app.register(helmet, {
    contentSecurityPolicy: {
      useDefaults: false,
      directives: {
        defaultSrc: ["'self'"],
        baseUri: ["'none'"],
        objectSrc: ["'none'"],
        formAction: ["'self'"],
        frameAncestors: ["'none'"],
      },
    },
    xFrameOptions: { action: 'deny' },
    // Under `no-referrer`, browsers send `Origin: null` with a form from this very site.
    referrerPolicy: { policy: 'same-origin' },
    strictTransportSecurity: isHttps && { includeSubDomains: false },
  });
  await app.register(cors, {
    origin: webOrigins,
    credentials: true,
    methods: ['GET', 'POST', 'PUT'],
    exposedHeaders: ['retry-after'],
    strictPreflight: false,
  });
}

/** Native apps send neither header, and pass. */
export function refuseForeignWrites(origins: readonly string[]) {
  return async ({ method, headers }: FastifyRequest): Promise<void> => {
    if (READ_METHODS.includes(method)) return;
    const site = headers['sec-fetch-site'];
    const isForeign =
      headers.origin === undefined
        ? site === 'cross-site' || site === 'same-site'
        : !origins.includes(headers.origin);
    if (isForeign)
      throw new ApiError(403, 'foreign_origin', `Browsers may write only from ${origins.join(' or ')}.`);
  };
}

export async function addRateLimit(api: FastifyInstance): Promise<void> {
  await api.register(rateLimit, {
    global: false,
    max: REQUESTS_PER_MINUTE,
    timeWindow: 60_000,
    cache: MAX_TRACKED_CALLERS,
    keyGenerator: callerOf,
    errorResponseBuilder: (_request, { after }) =>
      new ApiError(
        429,
        'rate_limited',
        `More than ${REQUESTS_PER_MINUTE} requests in a minute. Try again in ${after}.`,
      ),
  });
  api.addHook('onRequest', api.rateLimit());
}

function callerOf({ ip, signIn, routeOptions }: FastifyRequest): string {
  if (routeOptions.config.isCeremony) return `ceremonies ${normalizeIP(ip)}`;
  return signIn ? `account ${signIn.userId}` : `address ${normalizeIP(ip)}`;
}
