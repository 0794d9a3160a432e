// Runs the guards of ../http as Fastify hooks. ../handler/responder.ts runs the same ones, in the same order.
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { normalizeInput } from '../../api/input.ts';
import type { Accounts } from '../accounts.ts';
import { enforceAccess, identifyAgainIfSlow, identifyCaller } from '../http/access.ts';
import { RateLimits } from '../http/rate-limits.ts';

/** Sets `request.signIn`. */
export function identifyCallers(app: FastifyInstance, accounts: Accounts): void {
  app.decorateRequest('signIn');
  app.decorateRequest('recovery');
  app.decorateRequest('identifiedAtMs', 0);
  app.addHook('onRequest', (request) => identifyCaller(accounts, request));
  app.addHook('preValidation', (request) => identifyAgainIfSlow(accounts, request));
}

/** Refuses early, before any body is read, and again afterwards. */
export function addAccessCheck(app: FastifyInstance, check: (request: FastifyRequest) => void): void {
  async function checkIfRouted(request: FastifyRequest): Promise<void> {
    if (!request.is404) check(request);
  }
  app.addHook('onRequest', checkIfRouted);
  app.addHook('preValidation', checkIfRouted);
}

export function limitRates(api: FastifyInstance, { settings }: Accounts): void {
  if (!settings.rateLimit) return;
  const limits = new RateLimits();
  api.addHook('onRequest', async (request, reply) => limits.count(request, reply));
  api.addHook('preHandler', async (request) => limits.countIfCostly(request));
}

/** Comes after `limitRates`. A route needs a sign-in unless it says otherwise. */
export function guardApi(api: FastifyInstance): void {
  addAccessCheck(api, enforceAccess);
  api.addHook('preValidation', async (request) => normalizeInput(request));
}
