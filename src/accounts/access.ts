import type { FastifyRequest } from 'fastify';
import { ApiError } from '../api/errors.ts';
import { nowSeconds } from '../api/time.ts';
import type { Accounts } from './accounts.ts';
import type { Caller, KnownCaller, SignIn } from './callers.ts';
import { describeDevice } from './devices.ts';
import { notSignedIn } from './refusals.ts';
import { findSession, isRecovery } from './sessions.ts';

const RECENT_CHECK_SECONDS = 5 * 60;
const READ_METHODS = ['GET', 'HEAD', 'OPTIONS'];

export type Access = 'open' | 'signedIn' | 'recentlyVerified';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Default `signedIn`. `recentlyVerified` also needs a passkey check from the last 5 minutes. */
    access?: Access;
    /** Also admits someone who has used a recovery code. */
    allowsRecovery?: boolean;
  }
  interface FastifyRequest {
    signIn: SignIn | undefined;
    /** In place of `signIn` after a recovery code, so that no route can take one for the other. */
    recovery: SignIn | undefined;
  }
}

/** Native apps send neither header, and pass. */
export function refuseForeignWrites(origins: readonly string[]) {
  return async ({ method, headers }: FastifyRequest): Promise<void> => {
    if (READ_METHODS.includes(method)) return;
    const site = headers['sec-fetch-site'];
    const isForeign =
      headers.origin === undefined
        ? site === 'cross-site' || site === 'same-site'
        : !origins.includes(headers.origin);
    if (isForeign)
      throw new ApiError(403, 'foreign_origin', `Browsers may write only from ${origins.join(' or ')}.`);
  };
}

export function identifyCaller(accounts: Accounts) {
  return async (request: FastifyRequest): Promise<void> => {
    const token = accounts.cookies.session.read(request);
    const session = token === undefined ? undefined : await findSession(accounts, token);
    if (!session) return;
    const { id, userId, verifiedAt } = session;
    request[isRecovery(session) ? 'recovery' : 'signIn'] = { id, userId, verifiedAt };
  };
}

export function enforceAccess(defaultAccess: Access) {
  return async (request: FastifyRequest): Promise<void> => {
    const { access = defaultAccess, allowsRecovery } = request.routeOptions.config;
    if (access === 'open' || request.is404) return;
    if (request.recovery && !allowsRecovery)
      throw new ApiError(
        403,
        'recovery_only',
        'A recovery code allows only adding a passkey. Add one to go on.',
      );
    const { userId, verifiedAt } = request.recovery ?? signInOf(request);
    // Tabs share one cookie, so a page can be showing an account that is no longer the one signed in.
    if ((request.headers['expected-user-id'] ?? String(userId)) !== String(userId)) {
      throw new ApiError(409, 'account_changed', 'Another account is signed in now, so nothing was done.');
    }
    // A misspelt level gets the strictest.
    if (access !== 'signedIn' && !request.recovery) requireRecentCheck({ verifiedAt });
  };
}

export function requireRecentCheck({ verifiedAt }: Pick<SignIn, 'verifiedAt'>): void {
  if (nowSeconds() - verifiedAt <= RECENT_CHECK_SECONDS) return;
  throw new ApiError(403, 'reauthentication_required', 'This needs a passkey check from the last 5 minutes.');
}

/** @throws A 401, on an open route whose caller is not signed in. */
export function signInOf(request: Pick<FastifyRequest, 'signIn'>): SignIn {
  if (request.signIn) return request.signIn;
  throw notSignedIn();
}

export function callerOf({ headers, signIn, recovery }: FastifyRequest): Caller {
  return { device: describeDevice(headers['user-agent']), session: signIn ?? recovery };
}

export function knownCallerOf(request: FastifyRequest): KnownCaller {
  const recovery = request.routeOptions.config.allowsRecovery ? request.recovery : undefined;
  return { ...callerOf(request), session: recovery ?? signInOf(request) };
}
