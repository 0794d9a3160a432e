import { allOriginsOf, webOriginsOf } from '../accounts/settings.ts';
import type { Api } from '../api/schemas.ts';
import type { AppSettings } from './options.ts';
import { Site } from './site-schemas.ts';

const tags = ['Site'];
const config = { access: 'open' } as const;

export function addSiteRoute(api: Api, settings: AppSettings): void {
  const currency = { name: settings.currencyName, sign: settings.currencySign };
  const origins = webOriginsOf(allOriginsOf(settings));
  const { rpId, signUp, authenticatorAttachment: attachment = null } = settings;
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
      signedIn: request.signIn !== undefined,
      recovering: request.recovery !== undefined,
    }),
  );
}
