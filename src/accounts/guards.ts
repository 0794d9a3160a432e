import type { FastifyInstance } from 'fastify';
import { normalizeInput } from '../api/input.ts';
import { enforceAccess, identifyCaller, refuseForeignWrites } from './access.ts';
import type { Accounts } from './accounts.ts';
import { addRateLimits } from './rate-limits.ts';
import { allOriginsOf } from './settings.ts';

/** Sets `request.signIn`. */
export function identifyCallers(app: FastifyInstance, accounts: Accounts): void {
  app.decorateRequest('signIn');
  app.decorateRequest('recovery');
  app.addHook('onRequest', refuseForeignWrites(allOriginsOf(accounts.settings)));
  app.addHook('onRequest', identifyCaller(accounts));
}

/** What stands between an identified caller and an API route. A route needs a sign-in unless it says otherwise. */
export async function guardApi(api: FastifyInstance, { settings }: Accounts): Promise<void> {
  if (settings.rateLimit) await addRateLimits(api);
  api.addHook('onRequest', enforceAccess('signedIn'));
  api.addHook('preValidation', normalizeInput);
}
