// A program's token as an actor.

import type { BearerToken } from '../accounts/sessions/callers.ts';
import { ApiError } from '../api/errors.ts';
import type { Actor, CredentialKind, Permission } from './actor.ts';
import { lockUnexpiredIn } from './expiring-rows.ts';
import { TOKEN_SCOPES, type TokenScope } from './roles.ts';

export const PERMISSION_OF: Record<TokenScope, Permission> = {
  read: 'read',
  request: 'request',
  pay: 'pay',
  grant: 'mint',
};

export const invalidToken = (): ApiError =>
  new ApiError(401, 'not_signed_in', 'This token is unknown, has expired or has been revoked.');

export const notForTokens = (): ApiError =>
  new ApiError(403, 'not_allowed', 'No token can do this. It needs a sign-in.');

// All that ends a token deletes its row, and so waits for this lock. A lost role does too, so no role is looked up here.
const TOKEN: CredentialKind = { lockValid: lockUnexpiredIn('tokens'), refusal: invalidToken };

/** It is never `inStudy`, since what a program does is not a participant's own action. */
export function tokenActor(ownerId: number, { id, scopes, dailyLimit }: BearerToken): Actor {
  return {
    accountId: ownerId,
    permissions: TOKEN_SCOPES.filter((scope) => scopes.includes(scope)).map((scope) => PERMISSION_OF[scope]),
    credential: { kind: TOKEN, id },
    token: { id, dailyLimit },
  };
}
