import cookie from '@fastify/cookie';
import Fastify, { type FastifyInstance, LogController } from 'fastify';
import { openAccounts } from '../accounts/accounts.ts';
import { runBackgroundWorkWith } from '../accounts/fastify/serving.ts';
import type { AccountCookies } from '../accounts/http/cookies.ts';
import { allOriginsOf, isHttps, webOriginsOf } from '../accounts/settings.ts';
import { SqlStore } from '../accounts/store/sql-store.ts';
import type { AccountStore } from '../accounts/store/store.ts';
import { acceptBodies, MAX_BODY_BYTES } from '../api/bodies.ts';
import { sendError } from '../api/error-replies.ts';
import { AJV_OPTIONS, describeSchemaFault } from '../api/input.ts';
import type { Progress } from '../base/progress.ts';
import type { Database } from '../database/database.ts';
import { openDatabase } from '../database/open.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { hasOrganiser, setupCodeOf } from '../organising/members/setup.ts';
import { SiteSettings } from '../organising/settings/site-settings.ts';
import { accountHooks, type Welcome } from './account-hooks.ts';
import { apiPlugin } from './api.ts';
import { addHealthRoutes } from './health-routes.ts';
import { BodyBudget } from './http/body-budget.ts';
import { drainOnClose } from './http/draining.ts';
import { limitHeads, MAX_HEAD_BYTES } from './http/head-limits.ts';
import { proxyTrustOf } from './http/proxies.ts';
import { addSecurityHeaders } from './http/security-headers.ts';
import { refuseBrokenHttp, refuseUnknownRoute } from './http/unrouted.ts';
import { logStream } from './monitoring/log-stream.ts';
import { requestIdMaker, tellRequestId } from './monitoring/request-ids.ts';
import { addOpenApi } from './openapi.ts';
import { type AppOptions, type AppSettings, withDefaults } from './options.ts';
import { addPages } from './pages.ts';
import { addProxyCheck } from './proxy-check.ts';
import { addWellKnownFiles } from './well-known.ts';

const REQUEST_TIMEOUT_MS = 60_000;
// Longer than a proxy's own (Heroku's router: 90 s), or it could send a request on a connection that is just closing.
const KEEP_ALIVE_MS = 95_000;
const MAX_CONNECTIONS = 20_000;
const PROGRESS_PAUSE_MS = 2000;

/** What the demo adds. It is no option of `buildApp`, so no setting can bring it to a real database. */
export interface Demo {
  /** Runs once the database is migrated, before anything else is written to it. */
  start(app: FastifyInstance, database: Database): Promise<void>;
  /** Its hooks run once the caller is known, and before staff routes admit anyone. */
  extendApi(api: FastifyInstance, database: Database): void;
  welcome?: Welcome;
  cookies?: AccountCookies;
}

/**
 * Opens and migrates the database, and builds the server without listening. `close()` closes the database too.
 *
 * @example
 * const app = await buildApp({ databaseUrl: 'sqlite:./data/tessera.db', origins: ['http://localhost:3000'] });
 * await app.listen({ port: 3000 });
 */
export async function buildApp(options: AppOptions = {}): Promise<FastifyInstance> {
  return (await assembleSite(withDefaults(options), undefined, { isHosted: true })).app;
}

export interface AssembledSite {
  app: FastifyInstance;
  store: AccountStore;
  /** Only while the site has no organiser. */
  findSetupCode(): Promise<string | undefined>;
}

export async function assembleSite(
  settings: AppSettings,
  demo?: Demo,
  { isHosted = false } = {},
): Promise<AssembledSite> {
  const proxyTrust = proxyTrustOf(settings.trustProxy);
  const app = Fastify({
    logger: { level: settings.logLevel, stream: await logStream(settings.logFormat) },
    genReqId: requestIdMaker(proxyTrust),
    logController: new LogController({ disableRequestLogging: true }),
    http: { maxHeaderSize: MAX_HEAD_BYTES },
    bodyLimit: MAX_BODY_BYTES,
    requestTimeout: REQUEST_TIMEOUT_MS,
    keepAliveTimeout: KEEP_ALIVE_MS,
    trustProxy: proxyTrust ?? false,
    return503OnClosing: false,
    routerOptions: { ignoreTrailingSlash: true },
    ajv: { customOptions: AJV_OPTIONS },
    schemaErrorFormatter: describeSchemaFault,
    // Fastify raises these errors before any hook has run.
    frameworkErrors(error, request, reply) {
      tellRequestId(reply);
      sendError(error, request, reply);
    },
    clientErrorHandler: refuseBrokenHttp,
  });
  app.server.maxConnections = MAX_CONNECTIONS;
  const database = await openDatabase(settings.databaseUrl, {
    isHosted,
    poolSize: settings.databasePoolSize,
    progress: migrationLog(app),
  });
  app.addHook('onClose', () => database.close());
  try {
    for (const risk of await database.dialect.findRisks(database.queries)) app.log.warn(risk);
    app.setErrorHandler(sendError);
    app.setNotFoundHandler(refuseUnknownRoute);
    app.addHook('onRequest', (_request, reply, done) => {
      tellRequestId(reply);
      done();
    });
    drainOnClose(app);
    const bodyBudget = new BodyBudget();
    acceptBodies(app, (request, bytes) => bodyBudget.weigh(request, bytes));
    bodyBudget.meterUploads(app);
    await demo?.start(app, database);
    const siteSettings = new SiteSettings(database.queries, settings);
    const hooks = accountHooks(database, siteSettings, demo?.welcome);
    const store = new SqlStore(database);
    const accounts = await openAccounts(settings, store, hooks, app.log);
    accounts.liveSettings = (transaction) =>
      transaction ? siteSettings.readOnce(transaction.native as DatabaseTransaction) : siteSettings.read();
    runBackgroundWorkWith(app, accounts);
    if (demo?.cookies) accounts.cookies = demo.cookies;
    // For routes that a program adds.
    await app.register(cookie);
    await addSecurityHeaders(app, webOriginsOf(allOriginsOf(settings)), isHttps(settings));
    limitHeads(app);
    await addOpenApi(app, accounts.cookies.session.name);
    await addPages(app, siteSettings);
    addHealthRoutes(app, database);
    addProxyCheck(app);
    addWellKnownFiles(app, accounts);
    await app.register(apiPlugin, {
      settings,
      siteSettings,
      database,
      accounts,
      bodyBudget,
      extendForDemo: demo?.extendApi,
    });
    const findSetupCode = async () =>
      (await hasOrganiser(database.queries)) ? undefined : setupCodeOf(settings, accounts);
    return { app, store, findSetupCode };
  } catch (error) {
    await database.close();
    throw error;
  }
}

/** A quick migration logs nothing. */
function migrationLog({ log }: FastifyInstance): Progress {
  let dueAtMs = performance.now() + PROGRESS_PAUSE_MS;
  return (task, done, total) => {
    if (performance.now() < dueAtMs) return;
    dueAtMs = performance.now() + PROGRESS_PAUSE_MS;
    log.info({ task, done, total }, 'migrating the database');
  };
}
