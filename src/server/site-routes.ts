import { setTimeout as sleep } from 'node:timers/promises';
import type { Accounts } from '../accounts/accounts.ts';
import { sharedSecondsLeftOf, signedOutReasonOf } from '../accounts/http/access.ts';
import { allOriginsOf, webOriginsOf } from '../accounts/settings.ts';
import type { Api } from '../api/schemas.ts';
import type { Queries } from '../database/dialect.ts';
import { toCredits } from '../ledger/amounts.ts';
import { hasOrganiser } from '../organising/members/setup.ts';
import type { SiteSettings } from '../organising/settings/site-settings.ts';
import type { AppSettings } from './options.ts';
import { Site } from './site-schemas.ts';

const tags = ['Site'];
const config = { access: 'open', isBackground: true } as const;

const PATIENCE_MS = 1000;

/** Remembers a yes. A failure or a long wait counts as no, since pages must load in an outage. */
function untilTrue(ask: () => Promise<boolean>): () => Promise<boolean> {
  let isKnown = false;
  return async () => {
    if (
      !isKnown &&
      (await Promise.race([ask().catch(() => false), sleep(PATIENCE_MS, false, { ref: false })]))
    )
      isKnown = true;
    return isKnown;
  };
}

export function addSiteRoute(
  api: Api,
  settings: AppSettings,
  siteSettings: SiteSettings,
  accounts: Accounts,
  queries: Queries,
  isDemo: boolean,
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
      const [live, isUsed, isOrganised] = await Promise.all([
        siteSettings.readOrLastKnown(),
        hasAccounts(),
        isSetUp(),
      ]);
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
        attachment,
        unsignedDailyLimit: ceiling === null ? null : toCredits(ceiling),
        hasAccounts: isUsed,
        hasOrganiser: isOrganised,
        demo: isDemo,
        signedIn: request.signIn !== undefined,
        recovering: request.recovery !== undefined,
        sharedSecondsLeft: sharedSecondsLeftOf(request),
        signedOutReason: await signedOutReasonOf(accounts, request),
      };
    },
  );
}
