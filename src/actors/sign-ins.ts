import type { SignIn } from '../accounts/sessions/callers.ts';
import { type Actor, type CredentialKind, MEMBER_PERMISSIONS } from './actor.ts';
import { lockUnexpiredIn } from './expiring-rows.ts';
import { notForTokens, tokenActor } from './tokens.ts';

// A sign-out, a suspension and all else that ends a sign-in delete its row. They wait for this lock, so once they have
// returned, nothing more is committed in that sign-in's name.
export const SIGN_IN: CredentialKind = { lockValid: lockUnexpiredIn('sessions') };

/** For what ends with the sign-in that made it. A token is refused, since that thing would outlive it. */
export function signInIdOf({ credential, token }: Actor): number | null {
  if (token) throw notForTokens();
  return credential?.id ?? null;
}

export function signedInActor({ id, userId, inStudy, token }: SignIn): Actor {
  if (token) return tokenActor(userId, token);
  return { accountId: userId, permissions: MEMBER_PERMISSIONS, credential: { kind: SIGN_IN, id }, inStudy };
}
