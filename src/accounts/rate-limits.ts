import rateLimit, { normalizeIP } from '@fastify/rate-limit';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { ApiError, TooManyTries } from '../api/errors.ts';
import { isRecord } from '../webauthn/encoding.ts';

// A class of 200 behind one address needs about 600 ceremony calls to sign up.
const REQUESTS_PER_MINUTE = 1200;
const COSTLY_REQUESTS_PER_MINUTE = 30;
const MAX_TRACKED_CALLERS = 50_000;
// In base64. Real ones are far smaller, and the work of reading certificates grows with their size.
const LARGE_ATTESTATION_LENGTH = 24_000;

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Rate-limited by address even when signed in, since each sign-up would bring a new allowance. */
    isCeremony?: boolean;
    /** Its work grows with the account's data, so it also has a lower limit. */
    isCostly?: boolean;
  }
}

/** Must come after the caller is identified. */
export async function addRateLimits(api: FastifyInstance): Promise<void> {
  await api.register(rateLimit, { global: false });
  const perCaller = { timeWindow: 60_000, cache: MAX_TRACKED_CALLERS };
  const countEach = api.rateLimit({
    ...perCaller,
    max: REQUESTS_PER_MINUTE,
    keyGenerator: allowanceOf,
    errorResponseBuilder: (_request, { after }) =>
      new ApiError(
        429,
        'rate_limited',
        `More than ${REQUESTS_PER_MINUTE} requests in a minute. Try again in ${after}.`,
      ),
  });
  api.addHook('onRequest', countEach);

  const countCostly = api.createRateLimit({
    ...perCaller,
    max: COSTLY_REQUESTS_PER_MINUTE,
    keyGenerator: (request) => `costly ${allowanceOf(request)}`,
  });
  api.addHook('preHandler', async (request) => {
    const count = isCostly(request) && (await countCostly(request));
    if (!count || count.isAllowed || !count.isExceeded) return;
    const message = `More than ${COSTLY_REQUESTS_PER_MINUTE} exports or very large attestations in a minute.`;
    throw new TooManyTries('rate_limited', message, count.ttlInSeconds);
  });
}

function allowanceOf({ ip = '', signIn, routeOptions }: FastifyRequest): string {
  if (signIn && !routeOptions.config.isCeremony) return `account ${signIn.userId}`;
  // Some proxies add the client's port, which is new with each connection.
  const address = normalizeIP(ip.replace(/^\[(.*)\](?::\d+)?$|^([\d.]+):\d+$/, '$1$2'));
  return `${routeOptions.config.isCeremony ? 'ceremonies' : 'address'} ${address}`;
}

function isCostly({ routeOptions, body }: FastifyRequest): boolean {
  if (routeOptions.config.isCostly) return true;
  if (!isRecord(body)) return false;
  const attestation = isRecord(body.response) ? body.response.attestationObject : body.attestation;
  return typeof attestation === 'string' && attestation.length > LARGE_ATTESTATION_LENGTH;
}
