import type { SignIn } from '../accounts/sessions/callers.ts';
import { nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import { dialectOf, isAmong } from '../database/dialect-of.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import { type Actor, type CredentialKind, MEMBER_PERMISSIONS } from './actor.ts';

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

/** Every credential so far is a sign-in, with or without a role. */
export const signInIdOf = ({ credential }: Actor): number | null => credential?.id ?? null;

export function signedInActor({ id, userId, inStudy }: SignIn): Actor {
  return { accountId: userId, permissions: MEMBER_PERMISSIONS, credential: { kind: SIGN_IN, id }, inStudy };
}
