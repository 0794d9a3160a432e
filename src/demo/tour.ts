// A visitor who asks for it may look at the showroom's console. They get no role, and can change nothing.

import type { FastifyInstance, FastifyRequest } from 'fastify';
import { signInOf } from '../accounts/http/access.ts';
import { needsRole } from '../actors/routes.ts';
import { ApiError } from '../api/errors.ts';
import { OK } from '../api/schemas.ts';
import type { Database } from '../database/database.ts';
import { getPerson } from '../people/persons.ts';
import type { AppSettings } from '../server/options.ts';
import type { Site } from '../server/site-schemas.ts';
import { openShowroom } from './showroom.ts';

const FORWARDED_HEADERS = ['content-type', 'content-disposition'];

export function addTour(api: FastifyInstance, { queries }: Database, settings: AppSettings): void {
  const touringIds = new Set<number>();
  let showroom: Promise<FastifyInstance> | undefined;
  api.addHook('onClose', async () => (await showroom)?.close());

  function getShowroom(): Promise<FastifyInstance> {
    showroom ??= openShowroom(settings);
    return showroom;
  }

  /** Someone whom the operator has given a role gets the real console. */
  const isTouring = async ({ signIn }: FastifyRequest): Promise<boolean> =>
    signIn !== undefined && touringIds.has(signIn.userId) && !(await getPerson(queries, signIn.userId)).role;

  api.put('/demo/tour', { schema: { hide: true } }, async (request) => {
    await getShowroom();
    touringIds.add(signInOf(request).userId);
    return OK;
  });

  api.addHook('onRequest', async (request, reply) => {
    if (!needsRole(request.routeOptions.config.permission) || !(await isTouring(request))) return;
    if (request.method !== 'GET')
      throw new ApiError(
        403,
        'not_allowed',
        'This is a demo, so you can look at the console but change nothing.',
      ).withParams({ reason: 'demo' });
    const { statusCode, headers, rawPayload } = await (await getShowroom()).inject(request.url);
    for (const name of FORWARDED_HEADERS) if (headers[name]) reply.header(name, headers[name]);
    return reply.code(statusCode).send(rawPayload);
  });

  api.addHook('preSerialization', async (request, _reply, payload) =>
    request.routeOptions.url === '/site' && (await isTouring(request))
      ? { ...(payload as Site), touring: true }
      : payload,
  );
}
