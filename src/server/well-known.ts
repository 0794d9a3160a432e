import type { FastifyInstance } from 'fastify';
import type { Accounts } from '../accounts/accounts.ts';
import { addRoutes } from '../accounts/fastify/serving.ts';
import { wellKnownRoutes } from '../accounts/http/routes/well-known.ts';
import { webOriginsOf } from '../accounts/settings.ts';
import { replaceable } from '../api/replaceable.ts';

const PASSKEYS_PAGE = '/app/account/passkeys';

export function addWellKnownFiles(app: FastifyInstance, accounts: Accounts): void {
  const hasPages = webOriginsOf(accounts.settings.origins).length > 0;
  const passkeyEndpoints = hasPages ? { enroll: PASSKEYS_PAGE, manage: PASSKEYS_PAGE } : {};
  const routes = wellKnownRoutes({ ...accounts.settings, passkeyEndpoints }).map((route) =>
    // A program with pages of its own may serve this file itself.
    route.url.endsWith('/passkey-endpoints') ? { ...route, url: replaceable(route.url) } : route,
  );
  addRoutes(app, accounts, routes);
}
