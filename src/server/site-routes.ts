import type { Accounts } from '../accounts/accounts.ts';
import { signedOutReasonOf } from '../accounts/http/access.ts';
import { allOriginsOf, webOriginsOf } from '../accounts/settings.ts';
import type { Api } from '../api/schemas.ts';
import { toCredits } from '../ledger/amounts.ts';
import type { AppSettings } from './options.ts';
import { Site } from './site-schemas.ts';

const tags = ['Site'];
const config = { access: 'open' } as const;

export function addSiteRoute(api: Api, settings: AppSettings, accounts: Accounts, isDemo: boolean): void {
  const currency = { name: settings.currencyName, sign: settings.currencySign };
  const origins = webOriginsOf(allOriginsOf(settings));
  const {
    rpId,
    signUp,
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
    async (request) => ({
      currency,
      origins,
      rpId,
      signUp,
      attachment,
      unsignedDailyLimit: ceiling === null ? null : toCredits(ceiling),
      hasAccounts: await hasAccounts(),
      demo: isDemo,
      signedIn: request.signIn !== undefined,
      recovering: request.recovery !== undefined,
      signedOutReason: await signedOutReasonOf(accounts, request),
    }),
  );
}
