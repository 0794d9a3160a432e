import type { FastifyError, FastifyInstance } from 'fastify';
import fastifyPlugin from 'fastify-plugin';
import { acceptBodies, MAX_BODY_BYTES } from '../../api/bodies.ts';
import { sendError } from '../../api/error-replies.ts';
import { ApiError } from '../../api/errors.ts';
import { describeSchemaFault } from '../../api/input.ts';
import { newSerializerCompiler, newValidatorCompiler } from '../../api/schema-compilers.ts';
import { type Accounts, openAccounts } from '../accounts.ts';
import { type AccountsApi, accountsApi } from '../accounts-api.ts';
import { type AccountsPluginOptions, checkPluginOptions } from '../app-options.ts';
import { enforceAccess } from '../http/access.ts';
import type { Identity, RouteRules } from '../http/route.ts';
import { ACCOUNT_ROUTES, SECURITY_HEADERS } from '../http/routes/index.ts';
import { wellKnownRoutes } from '../http/routes/well-known.ts';
import { addAccessCheck, guardApi, identifyCallers, limitRates } from './guards.ts';
import { addRoutes, runBackgroundWorkWith } from './serving.ts';

const REFUSAL_STATUSES = [401, 403, 404, 409, 429] as const;

declare module 'fastify' {
  interface FastifyInstance {
    accounts: AccountsApi;
  }
  interface FastifyRequest extends Identity {}
  interface FastifyContextConfig extends RouteRules {
    /** @internal An account route checks access itself, after its rate limit has counted the request. */
    isAccountRoute?: boolean;
  }
}

/**
 * Gives an app passkey accounts: their routes, `request.signIn`, and `app.accounts`.
 *
 * @example
 * const store = await openSqlStore('sqlite:./accounts.db');
 * await app.register(accountsPlugin, { store, origins: ['https://example.com'] });
 * app.get('/hello', (request) => app.accounts.findUser(signInOf(request).userId));
 */
export const accountsPlugin = fastifyPlugin(
  async (app: FastifyInstance, options: AccountsPluginOptions): Promise<void> => {
    const { store, prefix, defaultAccess, ...settings } = checkPluginOptions(options);
    const accounts = await openAccounts(settings, store, options, app.log);
    runBackgroundWorkWith(app, accounts);

    app.decorate('accounts', accountsApi(accounts));
    identifyCallers(app, accounts);
    addAccessCheck(app, (request) => {
      const { config, method, url } = request.routeOptions;
      // A CORS plugin answers preflights on a wildcard route. They never carry a cookie, so they are let through.
      const isForPreflights = method === 'OPTIONS' && url?.endsWith('*');
      if (!config.isAccountRoute && !isForPreflights) enforceAccess(request, defaultAccess);
    });
    addWellKnownFiles(app, accounts);
    await app.register((api) => addOwnRoutes(api, accounts), { prefix });
  },
  { name: 'tessera-accounts', fastify: '5.x' },
);

function addWellKnownFiles(app: FastifyInstance, accounts: Accounts): void {
  const routes = wellKnownRoutes(accounts.settings, { skipEmpty: true });
  for (const { url } of app.prefix === '' ? [] : routes)
    process.emitWarning(
      `The file ${url} is at ${app.prefix}${url}, where no device looks. ` +
        "Register the accounts plugin outside that prefix, and use the plugin's own prefix option.",
    );
  addRoutes(app, accounts, routes);
}

/** The account routes get their own Fastify context, so that their parsing and errors and the app's stay apart. */
async function addOwnRoutes(api: FastifyInstance, accounts: Accounts): Promise<void> {
  api.setValidatorCompiler(newValidatorCompiler());
  api.setSerializerCompiler(newSerializerCompiler());
  api.setSchemaErrorFormatter(describeSchemaFault);
  // Fastify has no other way to drop a reply serializer that is inherited from the app.
  api.setReplySerializer(undefined as never);
  api.setErrorHandler((error: FastifyError, request, reply) => sendError(asRefusal(error), request, reply));
  acceptBodies(api);
  api.addHook('onRoute', (route) => {
    route.bodyLimit = MAX_BODY_BYTES;
    route.config = { ...route.config, isAccountRoute: true };
  });
  api.addHook('onSend', async (_request, reply) => {
    reply.headers(SECURITY_HEADERS);
  });
  limitRates(api, accounts);
  guardApi(api);
  addRoutes(api, accounts, ACCOUNT_ROUTES);
}

/** Gives Tessera's error format to a refusal by one of the app's own plugins, such as its rate limit. */
function asRefusal(error: FastifyError): Error {
  const status = REFUSAL_STATUSES.find((candidate) => candidate === error.statusCode);
  if (status === undefined || error instanceof ApiError) return error;
  return new ApiError(status, status === 429 ? 'rate_limited' : 'refused', error.message);
}
