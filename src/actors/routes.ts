// How a route learns its actor. It names the permission that it needs in `config.permission`.

import type { FastifyInstance, FastifyRequest } from 'fastify';
import { signInOf } from '../accounts/http/access.ts';
import type { Queries } from '../database/dialect.ts';
import { type Actor, MEMBER_PERMISSIONS, may, type Permission, requirePermission } from './actor.ts';
import { signedInActor } from './sign-ins.ts';
import { actorWithRole } from './staff.ts';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** @internal */
    permission?: Permission;
    /** @internal This one admits a caller too. The route's command then demands the one that it needs. */
    orPermission?: Permission;
    /** @internal The route is always the signed-in person's own. */
    ignoresActingAs?: boolean;
  }
  interface FastifyRequest {
    /** @internal */
    staffActor: Actor | undefined;
    /** @internal Only while the caller acts for a shared account. */
    memberActor: Actor | undefined;
  }
}

export const needsRole = (permission: Permission | undefined): permission is Permission =>
  permission !== undefined && !MEMBER_PERMISSIONS.includes(permission);

/** Refuses a staff route to anyone without its role, before they are asked for a passkey check or their body is read. */
export function admitStaff(api: FastifyInstance, queries: Queries): void {
  api.decorateRequest('staffActor');
  api.addHook('onRequest', (request, _reply, done) => {
    const { permission } = request.routeOptions.config;
    // The demo's showroom brings its own actor.
    if (!request.signIn || request.staffActor || !needsRole(permission)) return done();
    actorWithRole(queries, request.signIn)
      .then((actor) => {
        requirePermission(actor, permission);
        request.staffActor = actor;
      })
      .then(() => done(), done);
  });
}

/** For the routes that are added to `api` after this. One that names no permission stops the start. */
export function enforcePermissions(api: FastifyInstance): void {
  api.addHook('onRoute', ({ method, url, config }) => {
    if (!config?.permission) throw new Error(`${method} ${url} must name a permission in its config.`);
  });
  api.addHook('preHandler', (request, _reply, done) => {
    if (request.signIn) requireRoutePermission(actorOf(request), request);
    done();
  });
}

export function requireRoutePermission(actor: Actor, { routeOptions }: FastifyRequest): void {
  const { permission, orPermission } = routeOptions.config;
  if (!orPermission || !may(actor, orPermission)) requirePermission(actor, permission as Permission);
}

/** @throws A 401, on an open route whose caller is not signed in. */
export function actorOf(request: FastifyRequest): Actor {
  return request.staffActor ?? request.memberActor ?? signedInActor(signInOf(request));
}

/** The member who acts for a shared account, if any. Their own blocks apply beside the account's. */
export const memberIdOf = (request: FastifyRequest): number | undefined => request.memberActor?.memberId;

/** Whose view applies, on a route that may be open to callers who are signed out. */
export function viewerIdOf(request: FastifyRequest): number | undefined {
  return request.signIn && actorOf(request).accountId;
}
