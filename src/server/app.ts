import cookie from '@fastify/cookie';
import Fastify, { type FastifyInstance, LogController } from 'fastify';
import { startAccounts } from '../accounts/accounts.ts';
import type { AccountCookies } from '../accounts/cookies.ts';
import { addWellKnownRoutes } from '../accounts/routes/well-known.ts';
import { allOriginsOf, isHttps, webOriginsOf } from '../accounts/settings.ts';
import { SqlStore } from '../accounts/store/sql-store.ts';
import { acceptBodies, MAX_BODY_BYTES } from '../api/bodies.ts';
import { sendError } from '../api/error-replies.ts';
import { AJV_OPTIONS, describeSchemaFault } from '../api/input.ts';
import type { Database } from '../database/database.ts';
import { openDatabase } from '../database/open.ts';
import { accountHooks, type Welcome } from './account-hooks.ts';
import { apiPlugin } from './api.ts';
import { BodyBudget } from './body-budget.ts';
import { drainOnClose } from './draining.ts';
import { addHealthRoutes } from './health-routes.ts';
import { logStream } from './log-stream.ts';
import { addOpenApi } from './openapi.ts';
import { type AppOptions, withDefaults } from './options.ts';
import { addPages } from './pages.ts';
import { addSecurityHeaders } from './security-headers.ts';
import { refuseBrokenHttp, refuseUnknownRoute } from './unrouted.ts';

const REQUEST_TIMEOUT_MS = 60_000;
const MAX_CONNECTIONS = 20_000;

/** What the demo adds. It is no option of `buildApp`, so no setting can bring it to a real database. */
export interface Demo {
  /** Runs once the database is migrated, before anything else is written to it. */
  start(app: FastifyInstance, database: Database): Promise<void>;
  welcome: Welcome;
  cookies: AccountCookies;
}

/**
 * Opens and migrates the database, and builds the server without listening. `close()` closes the database too.
 *
 * @example
 * const app = await buildApp({ databaseUrl: 'sqlite:./data/tessera.db', origins: ['http://localhost:3000'] });
 * await app.listen({ port: 3000 });
 */
export function buildApp(options: AppOptions = {}): Promise<FastifyInstance> {
  return assembleApp(options);
}

export async function assembleApp(options: AppOptions, demo?: Demo): Promise<FastifyInstance> {
  const settings = withDefaults(options);
  const { trustProxy } = settings;
  const app = Fastify({
    logger: { level: settings.logLevel, stream: logStream() },
    logController: new LogController({ disableRequestLogging: true }),
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
    trustProxy:
      typeof trustProxy === 'number'
        ? trustProxy > 0 && ((_address, hop) => hop < trustProxy)
        : [...trustProxy],
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true },
    ajv: { customOptions: AJV_OPTIONS },
    schemaErrorFormatter: describeSchemaFault,
    frameworkErrors: sendError,
    clientErrorHandler: refuseBrokenHttp,
  });
  app.server.maxConnections = MAX_CONNECTIONS;
  const database = await openDatabase(settings.databaseUrl, { poolSize: settings.databasePoolSize });
  app.addHook('onClose', () => database.close());
  try {
    for (const risk of await database.dialect.findRisks(database.queries)) app.log.warn(risk);
    app.setErrorHandler(sendError);
    app.setNotFoundHandler(refuseUnknownRoute);
    drainOnClose(app);
    const bodyBudget = new BodyBudget();
    acceptBodies(app, (request, bytes) => bodyBudget.weigh(request, bytes));
    bodyBudget.meterUploads(app);
    await demo?.start(app, database);
    const hooks = accountHooks(database, settings.startingBalanceHundredths, demo?.welcome);
    const accounts = await startAccounts(app, settings, new SqlStore(database), hooks);
    if (demo) accounts.cookies = demo.cookies;
    // For routes that a program adds.
    await app.register(cookie);
    await addSecurityHeaders(app, webOriginsOf(allOriginsOf(settings)), isHttps(settings));
    await addOpenApi(app, accounts.cookies.session.name);
    await addPages(app);
    addHealthRoutes(app, database);
    addWellKnownRoutes(app, settings);
    await app.register(apiPlugin, { settings, database, accounts, bodyBudget, isDemo: demo !== undefined });
    return app;
  } catch (error) {
    await database.close();
    throw error;
  }
}
