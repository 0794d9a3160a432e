import type { FastifyRequest } from 'fastify';
import { ApiError } from '../api/errors.ts';
import { nowSeconds } from '../api/time.ts';
import type { Accounts } from './accounts.ts';
import type { AccountCookies } from './cookies.ts';
import type { Session } from './records.ts';

const RECENT_CHECK_SECONDS = 5 * 60;

export type Access = 'open' | 'signedIn' | 'recentlyVerified';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** Default `signedIn`. */
    access?: Access;
    /** Rate-limited by address even when signed in, since each sign-up would bring a new allowance. */
    isCeremony?: boolean;
  }
  interface FastifyRequest {
    signIn: Session | undefined;
  }
}

export function identifyCaller(accounts: Accounts, cookies: AccountCookies) {
  return async (request: FastifyRequest): Promise<void> => {
    const token = cookies.session.read(request);
    request.signIn = token === undefined ? undefined : await accounts.findSession(token);
  };
}

export async function enforceAccess(request: FastifyRequest): Promise<void> {
  const { access } = request.routeOptions.config;
  if (access === 'open') return;
  const { userId, verifiedAt } = signInOf(request);
  // Tabs share one cookie, so a page can be showing an account that is no longer the one signed in.
  if ((request.headers['expected-user-id'] ?? String(userId)) !== String(userId)) {
    throw new ApiError(409, 'account_changed', 'Another account is signed in now, so nothing was done.');
  }
  if (access === 'recentlyVerified' && nowSeconds() - verifiedAt > RECENT_CHECK_SECONDS) {
    throw new ApiError(
      403,
      'reauthentication_required',
      'This needs a passkey check from the last 5 minutes.',
    );
  }
}

export function signInOf(request: Pick<FastifyRequest, 'signIn'>): Session {
  if (request.signIn) return request.signIn;
  throw new ApiError(401, 'not_signed_in', 'You are not signed in.');
}
