import buildValidators from '@fastify/ajv-compiler';
import buildSerializers from '@fastify/fast-json-stringify-compiler';
import type { FastifyInstance, FastifySchemaCompiler, FastifySerializerCompiler } from 'fastify';
import fastifyPlugin from 'fastify-plugin';
import { acceptBodies, MAX_BODY_BYTES } from '../api/bodies.ts';
import { sendError } from '../api/error-replies.ts';
import { AJV_OPTIONS, describeSchemaFault } from '../api/input.ts';
import { readChoice } from '../webauthn/arguments.ts';
import { unexpected } from '../webauthn/errors.ts';
import { enforceAccess } from './access.ts';
import { type Accounts, startAccounts } from './accounts.ts';
import { type AccountsApi, accountsApi } from './accounts-api.ts';
import { guardApi, identifyCallers } from './guards.ts';
import type { AccountHooks, AccountOptions } from './options.ts';
import { addAccountRoutes } from './routes/index.ts';
import { addWellKnownRoutes } from './routes/well-known.ts';
import { withAccountDefaults } from './settings.ts';
import type { AccountStore } from './store/store.ts';

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy': "default-src 'none'; frame-ancestors 'none'",
  'x-content-type-options': 'nosniff',
};

export interface AccountsPluginOptions<Native = unknown> extends AccountOptions, AccountHooks<Native> {
  store: AccountStore<Native>;
  origins: readonly string[];
  /** For the app's own routes that set no `config.access`. Default `signedIn`. */
  defaultAccess?: 'signedIn' | 'open';
  /** Stands before the account routes. The files under `/.well-known` stay where they are. */
  prefix?: string;
}

declare module 'fastify' {
  interface FastifyInstance {
    accounts: AccountsApi;
  }
  interface FastifyContextConfig {
    /** @internal It has guards of its own, whose rate limit comes before the refusal. */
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
    const { store, origins, prefix, defaultAccess = 'signedIn' } = options;
    if (typeof store?.transaction !== 'function')
      throw unexpected('invalid_settings', 'store to be an AccountStore', store);
    if (!Array.isArray(origins)) throw unexpected('invalid_settings', 'origins to be a list', origins);
    readChoice(defaultAccess, ['signedIn', 'open'], 'defaultAccess', 'invalid_settings');
    const accounts = await startAccounts(app, withAccountDefaults(options), store, options);

    app.decorate('accounts', accountsApi(accounts));
    identifyCallers(app, accounts);
    const enforce = enforceAccess(defaultAccess);
    app.addHook('onRequest', async (request) => {
      if (!request.routeOptions.config.isAccountRoute) await enforce(request);
    });
    addWellKnownRoutes(app, accounts.settings, { skipEmpty: true });
    await app.register((api) => addOwnRoutes(api, accounts), { prefix });
  },
  { name: 'tessera-accounts', fastify: '5.x' },
);

/** In a context of their own, so that they keep their conventions and the app keeps its. */
async function addOwnRoutes(api: FastifyInstance, accounts: Accounts): Promise<void> {
  api.setValidatorCompiler(
    buildValidators()({}, { customOptions: AJV_OPTIONS }) as FastifySchemaCompiler<unknown>,
  );
  api.setSerializerCompiler(buildSerializers()() as FastifySerializerCompiler<unknown>);
  api.setSchemaErrorFormatter(describeSchemaFault);
  api.setErrorHandler(sendError);
  acceptBodies(api);
  api.addHook('onRoute', (route) => {
    route.bodyLimit = MAX_BODY_BYTES;
    route.config = { ...route.config, isAccountRoute: true };
  });
  api.addHook('onSend', async (_request, reply) => {
    reply.headers(HEADERS);
  });
  await guardApi(api, accounts);
  addAccountRoutes(api, accounts);
}
