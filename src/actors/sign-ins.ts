import type { SignIn } from '../accounts/sessions/callers.ts';
import { nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import { dialectOf, isAmong } from '../database/dialect-of.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import { type Actor, type CredentialKind, MEMBER_PERMISSIONS } from './actor.ts';
import { notForTokens, tokenActor } from './tokens.ts';

const selectValid = (queries: Queries, ids: Slot<readonly number[]>) =>
  queries
    .selectFrom('sessions')
    .select(['id', 'expires_at'])
    .where(isAmong(queries, 'id', ids))
    [dialectOf(queries).deletionLock]();
const lockAll = prepared(selectValid);
const lockFree = prepared((queries, ids: Slot<readonly number[]>) => selectValid(queries, ids).skipLocked());

// A sign-out, a suspension and all else that ends a sign-in delete its row. They wait for this lock, so once they have
// returned, nothing more is committed in that sign-in's name.
export const SIGN_IN: CredentialKind = {
  async lockValid({ queries }, ids, skipLocked) {
    const sessions = await (skipLocked ? lockFree : lockAll)(queries, ids);
    const now = nowSeconds();
    return sessions.filter(({ expires_at }) => expires_at > now).map(({ id }) => id);
  },
};

/** For what ends with the sign-in that made it. A token is refused, since that thing would outlive it. */
export function signInIdOf({ credential, token }: Actor): number | null {
  if (token) throw notForTokens();
  return credential?.id ?? null;
}

export function signedInActor({ id, userId, inStudy, token }: SignIn): Actor {
  if (token) return tokenActor(userId, token);
  return { accountId: userId, permissions: MEMBER_PERMISSIONS, credential: { kind: SIGN_IN, id }, inStudy };
}
