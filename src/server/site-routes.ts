import { setTimeout as sleep } from 'node:timers/promises';
import type { Accounts } from '../accounts/accounts.ts';
import { sharedSecondsLeftOf, signedOutReasonOf } from '../accounts/http/access.ts';
import { allOriginsOf, webOriginsOf } from '../accounts/settings.ts';
import type { Api } from '../api/schemas.ts';
import type { Queries } from '../database/dialect.ts';
import { toCredits } from '../ledger/amounts.ts';
import { hasOrganiser } from '../organising/members/setup.ts';
import type { SiteSettings } from '../organising/settings/site-settings.ts';
import { findJoinedStudy, mayTakePart } from '../studies/conditions/site-view.ts';
import type { AppSettings } from './options.ts';
import { Site } from './site-schemas.ts';

const tags = ['Site'];
const config = { access: 'open', isBackground: true } as const;

const PATIENCE_MS = 1000;

/** A failure or a long wait gives nothing, since pages must load in an outage. */
function unlessSlow<T>(asking: Promise<T>): Promise<T | undefined> {
  return Promise.race([asking.catch(() => undefined), sleep(PATIENCE_MS, undefined, { ref: false })]);
}

/** Remembers a yes. */
function untilTrue(ask: () => Promise<boolean>): () => Promise<boolean> {
  let isKnown = false;
  return async () => {
    if (!isKnown && (await unlessSlow(ask()))) isKnown = true;
    return isKnown;
  };
}

export function addSiteRoute(
  api: Api,
  settings: AppSettings,
  siteSettings: SiteSettings,
  accounts: Accounts,
  queries: Queries,
  { isDemo, pushKey }: { isDemo: boolean; pushKey: string | undefined },
): void {
  const origins = webOriginsOf(allOriginsOf(settings));
  const {
    rpId,
    authenticatorAttachment: attachment = null,
    unsignedDailyLimitHundredths: ceiling,
  } = settings;
  // A user's record is never deleted, and a site never loses its last organiser.
  const hasAccounts = untilTrue(
    async () => (await accounts.store.find('users', {}, { limit: 1 })).length > 0,
  );
  const isSetUp = untilTrue(() => hasOrganiser(queries));
  api.get(
    '/site',
    {
      config,
      schema: {
        tags,
        operationId: 'getSite',
        summary: 'Read what an app needs to start',
        response: { 200: Site },
      },
    },
    async (request) => {
      const [live, isUsed, isOrganised, study] = await Promise.all([
        siteSettings.readOrLastKnown(),
        hasAccounts(),
        isSetUp(),
        mayTakePart(accounts, request) ? unlessSlow(findJoinedStudy(queries, accounts, request)) : undefined,
      ]);
      const limit = Math.min(
        ceiling === null ? Infinity : toCredits(ceiling),
        study?.settings.unsignedDailyLimit ?? Infinity,
      );
      return {
        name: live.rpName,
        currency: { name: live.currencyName, sign: live.currencySign },
        origins,
        rpId,
        signUp: live.signUp,
        oversight: live.oversight,
        sharedDevices: live.sharedDevices,
        sharedAccounts: live.sharedAccounts,
        shop: live.shop,
        webhooks: settings.webhooks,
        pushKey,
        defaultLanguage: live.defaultLanguage,
        attachment: study?.settings.authenticatorAttachment ?? attachment,
        userVerification: settings.userVerification,
        unsignedDailyLimit: limit === Infinity ? null : limit,
        hasAccounts: isUsed,
        hasOrganiser: isOrganised,
        demo: isDemo,
        signedIn: request.signIn !== undefined,
        recovering: request.recovery !== undefined,
        sharedSecondsLeft: sharedSecondsLeftOf(request),
        signedOutReason: await signedOutReasonOf(accounts, request),
        study,
      };
    },
  );
}
