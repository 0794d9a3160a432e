import type { FastifyInstance } from 'fastify';
import type { Accounts } from '../accounts/accounts.ts';
import { enforcePermissions } from '../actors/routes.ts';
import { WriteBudget } from '../actors/write-budget.ts';
import { repeatWhileServing } from '../api/chores.ts';
import type { HeavyReads } from '../api/heavy-reads.ts';
import { makeReplaceable } from '../api/replaceable.ts';
import { compileSchemasOnDemand } from '../api/schema-compilers.ts';
import type { Database } from '../database/database.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { deleteOldNotifications } from '../notifications/retention.ts';
import { addNotificationRoutes } from '../notifications/routes.ts';
import { inviteHooks } from '../organising/invites/joining.ts';
import { setupCodeOf } from '../organising/members/setup.ts';
import { addOrganisingRoutes } from '../organising/routes.ts';
import type { SiteSettings } from '../organising/settings/site-settings.ts';
import { mintRunPlanner } from '../organising/standing-orders/runs.ts';
import { pruneOutbox } from '../outbound/pruning.ts';
import type { PushKeys } from '../outbound/push/keys.ts';
import { pushKind } from '../outbound/push/kind.ts';
import { addPushRoutes } from '../outbound/push/routes.ts';
import { deleteEndedSubscriptions } from '../outbound/push/stored.ts';
import { dispatchWhileServing } from '../outbound/serving.ts';
import { endWebhooks } from '../outbound/webhooks/ending.ts';
import { webhookKind } from '../outbound/webhooks/kind.ts';
import { addWebhookRoutes } from '../outbound/webhooks/routes.ts';
import { CommandQueue } from '../payments/commands/queue.ts';
import { FeedNews } from '../payments/feeds/news.ts';
import { addFeedRoutes } from '../payments/feeds/routes.ts';
import { addReactionRoutes } from '../payments/reactions/routes.ts';
import { addRefundRoutes } from '../payments/refunds/routes.ts';
import { addPaymentRoutes } from '../payments/routes.ts';
import { addSigningRoutes } from '../payments/signing/routes.ts';
import { addSplitRoutes } from '../payments/splits/routes.ts';
import { addStatementRoutes } from '../payments/statement/routes.ts';
import { CANCEL_ON_BLOCK } from '../payments/transactions/blocking.ts';
import { addTransactionRoutes } from '../payments/transactions/routes.ts';
import { addPeopleRoutes, type PublicProfiles } from '../people/routes.ts';
import { addSettingsRoutes } from '../people/settings-routes.ts';
import { POLL_PAUSE_MS } from '../schedules/due-runner.ts';
import { addScheduleRoutes } from '../schedules/routes.ts';
import { Runner } from '../schedules/runner.ts';
import { stopOrdersOfSignIns, stopOrdersSignedBy } from '../schedules/stopping.ts';
import { addSharedAccountRoutes } from '../shared-accounts/routes.ts';
import { addShopRoutes } from '../shop/routes.ts';
import { studyHooks } from '../studies/conditions/hooks.ts';
import { cueFriendAnswer } from '../studies/confederates/cues.ts';
import { cueRunner } from '../studies/confederates/runner.ts';
import { PaymentRecorder } from '../studies/recording/payments.ts';
import { addStudyRoutes } from '../studies/routes.ts';
import { endTokens } from '../tokens/ending.ts';
import { addTokenRoutes } from '../tokens/routes.ts';
import { describeNotifications } from './notifications/details.ts';
import { Notification } from './notifications/schemas.ts';
import type { AppSettings } from './options.ts';

/** The parts of paths that came after the first release, when a program may already have had a route there. */
const LATER_PATH_PARTS = [
  ...['admin', 'reports', 'organiser', 'invite', 'movements', 'ended'],
  ...['accounts', 'standing-orders', 'items', 'orders', 'splits', 'refund', 'refunds', 'study'],
  'tokens',
  'webhooks',
  'push',
];

interface FeatureParts {
  settings: AppSettings;
  siteSettings: SiteSettings;
  database: Database;
  accounts: Accounts;
  heavyReads: HeavyReads;
  pushKeys: PushKeys | undefined;
}

/** Registers every feature that acts for an account. Each of their routes must name the permission that it needs. */
export async function featuresPlugin(
  api: FastifyInstance,
  { settings, siteSettings, database, accounts, heavyReads, pushKeys }: FeatureParts,
): Promise<void> {
  const commands = new CommandQueue(database, {
    ceiling: settings.unsignedDailyLimitHundredths,
    lockedPolicy: siteSettings.locked,
    Recorder: PaymentRecorder,
  });
  const writeBudget = new WriteBudget(settings.rateLimit);
  const services = {
    database,
    accounts,
    commands,
    writeBudget,
    heavyReads,
    siteSettings,
    readCurrencyName: async () => (await siteSettings.read()).currencyName,
    isShopOn: async () => (await siteSettings.read()).shop,
    allowsNewSharedAccounts: async () => (await siteSettings.read()).sharedAccounts,
    appAttestRule: settings.appAttestRule,
    setupCode: setupCodeOf(settings, accounts),
    allowsBackupDownload: settings.backupDownload,
    pushKeys,
    origins: settings.origins,
    webhookRule: settings.webhooks,
    allowedHosts: settings.outboundAllow ?? [],
  };
  accounts.inviteHooks = inviteHooks(services);
  accounts.studyHooks = studyHooks(database, accounts);
  accounts.onPasskeyRemoved = (passkey, { native }) =>
    stopOrdersSignedBy((native as DatabaseTransaction).queries, passkey);
  accounts.onSignInsDisowned = async (userId, ids, { native }) => {
    const transaction = native as DatabaseTransaction;
    await stopOrdersOfSignIns(transaction.queries, userId, ids);
    if (ids !== 'all') return;
    await endTokens(transaction, userId, 'account_recovered');
    await endWebhooks(transaction, { maker_id: userId }, 'account_recovered');
  };
  api.addHook('onClose', () => commands.idle());
  compileSchemasOnDemand(api);
  enforcePermissions(api);
  makeReplaceable(api, LATER_PATH_PARTS);

  addPeopleRoutes(
    api,
    database,
    publicProfilesRule(settings, siteSettings),
    { ...CANCEL_ON_BLOCK, onFriendRequest: cueFriendAnswer },
    siteSettings.locked,
  );
  addSettingsRoutes(api, database);
  addPaymentRoutes(api, services);
  addFeedRoutes(api, services);
  addSigningRoutes(api, services);
  addTransactionRoutes(api, services);
  addStatementRoutes(api, services);
  addReactionRoutes(api, services);
  addRefundRoutes(api, services);
  addSplitRoutes(api, services);
  addScheduleRoutes(api, services);
  addSharedAccountRoutes(api, services);
  addShopRoutes(api, services);
  addTokenRoutes(api, services);
  addWebhookRoutes(api, services);
  addPushRoutes(api, services);
  addOrganisingRoutes(api, services);
  addStudyRoutes(api, services);
  const feedWatcher = new FeedNews(database.queries);
  const subjects = { schema: Notification, describe: describeNotifications, feedWatcher };
  addNotificationRoutes(api, database, subjects, settings.maxStreams);

  repeatWhileServing(
    api,
    { pauseMs: 60_000, onFailure: 'could not delete old notifications' },
    async (signal) => {
      await deleteOldNotifications(database, signal);
      await deleteEndedSubscriptions(database, signal);
      await pruneOutbox(database, signal);
    },
  );
  dispatchWhileServing(api, database, services.allowedHosts, {
    describe: describeNotifications,
    kinds: { webhook: webhookKind(services), push: pushKind(services) },
  });
  const runner = new Runner(database.queries, commands, mintRunPlanner(database.queries), api.log);
  repeatWhileServing(api, { pauseMs: POLL_PAUSE_MS, onFailure: 'could not run standing orders' }, (signal) =>
    runner.poll(signal),
  );
  const cues = cueRunner(database, commands, api.log);
  repeatWhileServing(api, { pauseMs: POLL_PAUSE_MS, onFailure: 'could not run confederates' }, (signal) =>
    cues.poll(signal),
  );
}

/** Unless the operator has decided, profiles are public while sign-up is open, which organisers can change. */
function publicProfilesRule(
  { explicit, publicProfiles }: AppSettings,
  siteSettings: SiteSettings,
): PublicProfiles {
  if (explicit.includes('publicProfiles') || explicit.includes('signUp')) return publicProfiles;
  return async () => (await siteSettings.read()).signUp === 'open';
}
