// A program's token as an actor.

import type { BearerToken } from '../accounts/sessions/callers.ts';
import { ApiError } from '../api/errors.ts';
import { nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import { dialectOf, isAmong } from '../database/dialect-of.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import type { Actor, CredentialKind, Permission } from './actor.ts';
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

const selectValid = (queries: Queries, ids: Slot<readonly number[]>) =>
  queries
    .selectFrom('tokens')
    .select(['id', 'expires_at'])
    .where(isAmong(queries, 'id', ids))
    [dialectOf(queries).deletionLock]();
const lockAll = prepared(selectValid);
const lockFree = prepared((queries, ids: Slot<readonly number[]>) => selectValid(queries, ids).skipLocked());

// All that ends a token deletes its row, and so waits for this lock. A lost role does too, so no role is looked up here.
const TOKEN: CredentialKind = {
  async lockValid({ queries }, ids, skipLocked) {
    const tokens = await (skipLocked ? lockFree : lockAll)(queries, ids);
    const now = nowSeconds();
    return tokens.filter(({ expires_at }) => expires_at > now).map(({ id }) => id);
  },
  refusal: invalidToken,
};

/** It is never `inStudy`, since what a program does is not a participant's own action. */
export function tokenActor(ownerId: number, { id, scopes, dailyLimit }: BearerToken): Actor {
  return {
    accountId: ownerId,
    permissions: TOKEN_SCOPES.filter((scope) => scopes.includes(scope)).map((scope) => PERMISSION_OF[scope]),
    credential: { kind: TOKEN, id },
    token: { id, dailyLimit },
  };
}
