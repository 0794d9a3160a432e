import swagger from '@fastify/swagger';
import type { FastifyInstance, RouteOptions } from 'fastify';
import Type, { type TObject } from 'typebox';
import { ActingAsHeader, actingAsRuleOf } from '../actors/acting-as.ts';
import { withoutPatterns } from '../api/replaceable.ts';
import { ErrorBody, Named } from '../api/schemas.ts';
import { scopesAdmittedBy } from '../tokens/reach.ts';
import { errorCodesOf } from './error-codes/index.ts';
import { packageVersion } from './version.ts';

const RECENT_CHECK = 'Needs a passkey check from the last 5 minutes, else 403 `reauthentication_required`.';

// In the order in which an app comes to need them. Readers of the document put any other tag after these.
const FIRST_TAGS = [
  'Sign-up and sign-in',
  'Profiles and friends',
  'Transactions',
  'Signed payments',
  'Likes and comments',
  'Standing orders',
  'Shared accounts',
  'Shop',
  'Notifications',
  'Settings',
  'Passkeys',
  'Sign-ins',
  'Recovery',
  'Tokens',
  'Webhooks',
  'Push',
  'Your data',
  'Console: members',
  'Console: invites',
  'Console: money',
  'Console: moderation',
  'Console: the site',
];

function describeErrors(route: RouteOptions): string {
  const codes = errorCodesOf({ ...route, url: withoutPatterns(route.url) }).map((code) => `\`${code}\``);
  if (codes.length === 0) return 'An error.';
  return `An error, such as ${codes.join(', ')}. A 429 or 503 has \`Retry-After\`.`;
}

/** No route declares the header itself, since one hook reads it for all of them. */
function withActingAs(headers: unknown): TObject {
  const own = (headers ?? Type.Object({})) as TObject;
  return { ...own, properties: { ...own.properties, ...ActingAsHeader.properties } };
}

/** Must come before the routes that it describes. */
export async function addOpenApi(app: FastifyInstance, sessionCookieName: string): Promise<void> {
  app.addSchema(ErrorBody);
  await app.register(swagger, {
    openapi: {
      openapi: '3.1.0',
      info: {
        title: 'Tessera',
        version: packageVersion(),
        description:
          'Social payments in a fictional currency. Times are Unix seconds, and success is always 200.',
        license: { name: 'MIT', identifier: 'MIT' },
      },
      tags: FIRST_TAGS.map((name) => ({ name })),
      components: {
        securitySchemes: {
          signIn: { type: 'apiKey', in: 'cookie', name: sessionCookieName },
          token: {
            type: 'http',
            scheme: 'bearer',
            description: 'From `POST /me/tokens`. Each operation names the scopes that admit one.',
          },
        },
      },
    },
    refResolver: { buildLocalReference: (schema) => String(schema.$id) },
    transform: ({ schema, url, route }) => ({
      url: withoutPatterns(url),
      schema: {
        ...schema,
        hide: !schema?.operationId,
        ...(actingAsRuleOf(route) === 'acts' && { headers: withActingAs(schema?.headers) }),
        ...(route.config?.access === 'recentlyVerified' && {
          description: [schema?.description, RECENT_CHECK].filter(Boolean).join(' '),
          'x-recent-passkey-check': true,
        }),
        security:
          route.config?.access === 'open'
            ? []
            : [{ signIn: [] }, ...scopesAdmittedBy(route).map((scope) => ({ token: [scope] }))],
        response: {
          ...(schema?.response ?? {}),
          default: { ...Named(ErrorBody), description: describeErrors(route) },
        },
      },
    }),
  });
  app.get('/openapi.json', async () => app.swagger());
}
