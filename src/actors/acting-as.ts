// The header `Acting-As`, which makes a call that of a shared account.

import type { FastifyInstance, FastifyRequest } from 'fastify';
import Type from 'typebox';
import { ApiError, invalidField } from '../api/errors.ts';
import { WholeNumber } from '../api/schemas.ts';
import type { Queries } from '../database/dialect.ts';
import { actorForAccount } from './members.ts';
import { needsRole } from './routes.ts';

/** For the query of a route that a browser opens without headers of the app's, as it does a stream or a link. */
export const ActingAsQuery = Type.Object({
  actingAs: Type.Optional(WholeNumber("A shared account's id, in place of the header `Acting-As`.")),
});

// A caller could mean the shared account by these, and would then delete, export or promote the wrong one.
const PERSONAL_OPERATIONS = ['deleteAccount', 'exportData', 'becomeOrganiser'];

/** Sets `request.memberActor`. Routes without a permission, such as those of passkeys, have no actor and ignore the header. */
export function admitMembers(api: FastifyInstance, queries: Queries): void {
  api.decorateRequest('memberActor');
  api.addHook('onRequest', (request, _reply, done) => {
    const named = namedAccountOf(request);
    if (named === undefined) return done();
    admit(queries, request, named).then(() => done(), done);
  });
}

function namedAccountOf({ headers, query, routeOptions }: FastifyRequest): unknown {
  const { actingAs } = query as { actingAs?: unknown };
  if (headers['acting-as'] !== undefined || actingAs === undefined) return headers['acting-as'];
  const { properties = {} } = (routeOptions.schema?.querystring ?? {}) as { properties?: object };
  return 'actingAs' in properties ? actingAs : undefined;
}

async function admit(queries: Queries, request: FastifyRequest, named: unknown): Promise<void> {
  const { signIn, routeOptions } = request;
  const { permission, ignoresActingAs } = routeOptions.config;
  const isPersonal =
    needsRole(permission) || PERSONAL_OPERATIONS.includes(routeOptions.schema?.operationId ?? '');
  if (!signIn || (!isPersonal && (permission === undefined || ignoresActingAs))) return;
  if (!/^\d{1,15}$/.test(String(named))) throw invalidField('Acting-As', 'be the id of a shared account');
  const accountId = Number(named);
  if (accountId === signIn.userId) return;
  if (isPersonal) throw new ApiError(403, 'not_allowed', 'This cannot be done for a shared account.');
  request.memberActor = await actorForAccount(queries, signIn, accountId);
}
