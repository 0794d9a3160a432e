import type { Accounts } from '../accounts/accounts.ts';
import { sharedSecondsLeftOf, signedOutReasonOf } from '../accounts/http/access.ts';
import { allOriginsOf, webOriginsOf } from '../accounts/settings.ts';
import type { Api } from '../api/schemas.ts';
import { toCredits } from '../ledger/amounts.ts';
import type { SiteSettings } from '../organising/settings/site-settings.ts';
import type { AppSettings } from './options.ts';
import { Site } from './site-schemas.ts';

const tags = ['Site'];
const config = { access: 'open', isBackground: true } as const;

export function addSiteRoute(
  api: Api,
  settings: AppSettings,
  siteSettings: SiteSettings,
  accounts: Accounts,
  isDemo: boolean,
): void {
  const origins = webOriginsOf(allOriginsOf(settings));
  const {
    rpId,
    authenticatorAttachment: attachment = null,
    unsignedDailyLimitHundredths: ceiling,
  } = settings;
  // A user's record is never deleted, so a yes is remembered. A failure counts as no, since pages must load in an outage.
  let isInUse = false;
  async function hasAccounts(): Promise<boolean> {
    isInUse ||= (await accounts.store.find('users', {}, { limit: 1 }).catch(() => [])).length > 0;
    return isInUse;
  }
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
      const [live, isUsed] = await Promise.all([siteSettings.readOrLastKnown(), hasAccounts()]);
      return {
        name: live.rpName,
        currency: { name: live.currencyName, sign: live.currencySign },
        origins,
        rpId,
        signUp: live.signUp,
        oversight: live.oversight,
        sharedDevices: live.sharedDevices,
        attachment,
        unsignedDailyLimit: ceiling === null ? null : toCredits(ceiling),
        hasAccounts: isUsed,
        demo: isDemo,
        signedIn: request.signIn !== undefined,
        recovering: request.recovery !== undefined,
        sharedSecondsLeft: sharedSecondsLeftOf(request),
        signedOutReason: await signedOutReasonOf(accounts, request),
      };
    },
  );
}
