import swagger from '@fastify/swagger';
import type { FastifyInstance } from 'fastify';
import { ErrorBody, Named } from '../api/schemas.ts';
import { packageVersion } from './version.ts';

const RECENT_CHECK = 'Needs a passkey check from the last 5 minutes, else 403 `reauthentication_required`.';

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
      components: { securitySchemes: { signIn: { type: 'apiKey', in: 'cookie', name: sessionCookieName } } },
    },
    refResolver: { buildLocalReference: (schema) => String(schema.$id) },
    transform: ({ schema, url, route }) => ({
      url,
      schema: {
        ...schema,
        hide: !schema?.operationId,
        ...(route.config?.access === 'recentlyVerified' && { description: RECENT_CHECK }),
        security: route.config?.access === 'open' ? [] : [{ signIn: [] }],
        response: { ...(schema?.response ?? {}), default: { ...Named(ErrorBody), description: 'An error.' } },
      },
    }),
  });
  app.get('/openapi.json', async () => app.swagger());
}
