import Type from 'typebox';
import { ApiError } from '../../../api/errors.ts';
import { appleAssociation, assetLinks } from '../../native-apps.ts';
import { passkeyEndpointsFile } from '../../passkey-endpoints.ts';
import { type AccountSettings, webOriginsOf } from '../../settings.ts';
import { type Route, route } from '../route.ts';

const tags = ['Native apps and related origins'];

interface WellKnownFile {
  name: string;
  operationId: string;
  /** What the file lists. */
  what: string;
  summary?: string;
  /** Absent if the site has nothing to list. */
  contents: object | undefined;
}

export function wellKnownFilesOf(settings: AccountSettings): WellKnownFile[] {
  const { origins, iosApps, androidApps, relatedOrigins, passkeyEndpoints } = settings;
  return [
    {
      name: 'apple-app-site-association',
      operationId: 'getAppleAssociation',
      what: 'iOS apps',
      contents: iosApps?.length ? appleAssociation(iosApps) : undefined,
    },
    {
      name: 'assetlinks.json',
      operationId: 'getAssetLinks',
      what: 'Android apps',
      contents: androidApps?.length ? assetLinks(androidApps) : undefined,
    },
    {
      name: 'webauthn',
      operationId: 'getRelatedOrigins',
      what: 'related origins',
      contents: relatedOrigins?.length ? { origins: relatedOrigins } : undefined,
    },
    {
      name: 'passkey-endpoints',
      operationId: 'getPasskeyEndpoints',
      what: 'pages for passkeys',
      summary: 'The pages on which people make and manage passkeys, for password managers to link to',
      contents: passkeyEndpoints && passkeyEndpointsFile(passkeyEndpoints, webOriginsOf(origins)[0]),
    },
  ];
}

/**
 * These need no database and no sign-in, and must stand at the root of the RP ID's host.
 *
 * @param skipEmpty Leaves the path of a file with nothing to list to the app, which may have its own.
 */
export function wellKnownRoutes(settings: AccountSettings, { skipEmpty = false } = {}): Route[] {
  return wellKnownFilesOf(settings)
    .filter(({ contents }) => contents || !skipEmpty)
    .map(toRoute);
}

function toRoute({ name, operationId, what, summary, contents }: WellKnownFile): Route {
  // As bytes, so that the content type gets no charset.
  const bytes = contents && Buffer.from(JSON.stringify(contents));
  return route({
    method: 'GET',
    url: `/.well-known/${name}`,
    config: { access: 'open' },
    schema: {
      tags,
      operationId,
      summary: summary ?? `The ${what} that may use this site's passkeys; 404 if there are none`,
      response: { 200: Type.Unknown({ description: 'A JSON file.' }) },
    },
    async handle(_accounts, _request, reply) {
      if (!bytes) throw new ApiError(404, 'route_not_found', `This site has no ${what}.`);
      reply.header('content-type', 'application/json');
      reply.header('cache-control', 'public, max-age=3600');
      return bytes;
    },
  });
}
