// The header `Acting-As`, which makes a call that of a shared account.

import type { FastifyInstance, FastifyRequest, RouteOptions } from 'fastify';
import Type from 'typebox';
import type { SignIn } from '../accounts/sessions/callers.ts';
import { ApiError, invalidField } from '../api/errors.ts';
import { WholeNumber } from '../api/schemas.ts';
import type { Queries } from '../database/dialect.ts';
import { actorForAccount } from './members.ts';
import { needsRole, requireRoutePermission } from './routes.ts';

export const ActingAsHeader = Type.Object({
  'acting-as': Type.Optional(
    WholeNumber('Makes the call that of this shared account, of which you are a member.'),
  ),
});

/** For the query of a route that a browser opens without headers of the app's, as it does a stream or a link. */
export const ActingAsQuery = Type.Object({
  actingAs: Type.Optional(WholeNumber("A shared account's id, in place of the header `Acting-As`.")),
});

// A caller could mean the shared account by these, and would then delete, export, promote or hand out the wrong one.
const PERSONAL_OPERATIONS = [
  'deleteAccount',
  'exportData',
  'becomeOrganiser',
  ...['createToken', 'listTokens', 'revokeToken'],
  ...['subscribeToPush', 'getPushStatus', 'unsubscribeFromPush', 'testPush'],
];

/** A route without a permission, such as one about passkeys, has no actor, and so ignores the header. */
export function actingAsRuleOf({
  config: { permission, ignoresActingAs } = {},
  schema: { operationId = '' } = {},
}: Pick<RouteOptions, 'config' | 'schema'>): 'acts' | 'refuses' | 'ignores' {
  if (needsRole(permission) || PERSONAL_OPERATIONS.includes(operationId)) return 'refuses';
  return permission === undefined || ignoresActingAs ? 'ignores' : 'acts';
}

/** Sets `request.memberActor`. A stranger, or a member whose role falls short, is refused before the body is read. */
export function admitMembers(api: FastifyInstance, queries: Queries): void {
  api.decorateRequest('memberActor');
  api.addHook('onRequest', (request, _reply, done) => {
    const { signIn, headers, query } = request;
    const namesAccount = headers['acting-as'] !== undefined || 'actingAs' in Object(query);
    if (!signIn || !namesAccount) return done();
    admit(queries, request, signIn).then(() => done(), done);
  });
}

async function admit(queries: Queries, request: FastifyRequest, signIn: SignIn): Promise<void> {
  const { routeOptions } = request;
  const rule = actingAsRuleOf(routeOptions);
  if (rule === 'ignores') return;
  const accountId = readAccountId(request);
  if (accountId === signIn.userId) return;
  if (rule === 'refuses')
    throw new ApiError(403, 'not_allowed', 'This cannot be done for a shared account.').withParams({
      reason: 'not_for_shared_account',
    });
  const actor = await actorForAccount(queries, signIn, accountId);
  requireRoutePermission(actor, request);
  request.memberActor = actor;
}

function readAccountId({ headers, query, routeOptions }: FastifyRequest): number {
  const header = headers['acting-as'];
  const { actingAs } = query as { actingAs?: unknown };
  if (actingAs !== undefined) {
    const { properties = {} } = (routeOptions.schema?.querystring ?? {}) as { properties?: object };
    // Were it ignored, the call would be made for the wrong account.
    if (!('actingAs' in properties)) throw invalidField('actingAs', 'be sent as the header Acting-As here');
    if (header !== undefined && header !== actingAs) throw invalidField('actingAs', 'agree with Acting-As');
  }
  const named = String(header ?? actingAs);
  if (/^\d{1,15}$/.test(named)) return Number(named);
  throw invalidField(header === undefined ? 'actingAs' : 'Acting-As', 'be the id of a shared account');
}
