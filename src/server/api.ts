import type { FastifyInstance } from 'fastify';
import type { Accounts } from '../accounts/accounts.ts';
import { guardApi, identifyCallers, limitRates } from '../accounts/fastify/guards.ts';
import { addRoutes } from '../accounts/fastify/serving.ts';
import { ACCOUNT_ROUTES } from '../accounts/http/routes/index.ts';
import { admitMembers } from '../actors/acting-as.ts';
import { admitStaff } from '../actors/routes.ts';
import { signedInActor } from '../actors/sign-ins.ts';
import { HeavyReads } from '../api/heavy-reads.ts';
import { withoutPatterns } from '../api/replaceable.ts';
import { compileSchemasOnDemand } from '../api/schema-compilers.ts';
import type { Database } from '../database/database.ts';
import type { SiteSettings } from '../organising/settings/site-settings.ts';
import { storedPushKeys } from '../outbound/push/keys.ts';
import { cancelFlood } from '../payments/transactions/cancelling.ts';
import { admitTokens } from '../tokens/admitting.ts';
import { featuresPlugin } from './features.ts';
import type { BodyBudget } from './http/body-budget.ts';
import type { AppSettings } from './options.ts';
import { addSiteRoute } from './site-routes.ts';

export interface ApiParts {
  settings: AppSettings;
  siteSettings: SiteSettings;
  database: Database;
  accounts: Accounts;
  bodyBudget: BodyBudget;
  extendForDemo?(api: FastifyInstance, database: Database): void;
}

/** What all of the API shares. Every route added here needs a sign-in unless it says otherwise. */
export async function apiPlugin(
  api: FastifyInstance,
  { settings, siteSettings, database, accounts, bodyBudget, extendForDemo }: ApiParts,
): Promise<void> {
  const heavyReads = new HeavyReads(api);
  accounts.heavyReads = heavyReads;
  accounts.beforeDelete = (signIn) => cancelFlood(database, signedInActor(signIn));

  compileSchemasOnDemand(api);
  api.addHook('onRequest', (_request, reply, done) => {
    reply.header('cache-control', 'no-store');
    done();
  });
  identifyCallers(api, accounts);
  limitRates(api, accounts);
  admitTokens(api, accounts, database);
  extendForDemo?.(api, database);
  admitStaff(api, database.queries);
  guardApi(api);
  admitMembers(api, database.queries);
  bodyBudget.chargeHandlers(api);
  // The route's pattern, not its URL: whom someone looked up or searched for stays out of the log.
  api.addHook('onResponse', async ({ log, method, routeOptions }, { statusCode, elapsedTime }) => {
    log.info(
      {
        method,
        route: withoutPatterns(routeOptions.url ?? ''),
        status: statusCode,
        ms: Math.round(elapsedTime),
      },
      'request',
    );
  });

  const isDemo = extendForDemo !== undefined;
  const pushKeys = isDemo ? undefined : await storedPushKeys(accounts.store);
  addSiteRoute(api, settings, siteSettings, accounts, database.queries, {
    isDemo,
    pushKey: pushKeys?.publicKey,
  });
  addRoutes(api, accounts, ACCOUNT_ROUTES);
  await api.register(featuresPlugin, { settings, siteSettings, database, accounts, heavyReads, pushKeys });
}
