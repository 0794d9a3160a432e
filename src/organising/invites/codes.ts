// The console's codes follow from a seed and the session secret, so that they can be shown again and are not stored.
import type { Accounts } from '../../accounts/accounts.ts';
import { codeFrom } from '../../accounts/recovery/codes.ts';
import { keyedHash } from '../../accounts/secrets.ts';
import { webOriginsOf } from '../../accounts/settings.ts';
import { hashInvite, INVITE_CODE_GROUPS } from '../../accounts/users/invites.ts';

export const storedHashOf = (code: string): Buffer => Buffer.from(hashInvite(code), 'base64url');

export function codeOfSeed(secret: string, seed: Buffer): string {
  const bytes = Buffer.from(keyedHash(secret, 'invite', seed.toString('base64url')), 'base64url');
  return codeFrom(bytes, INVITE_CODE_GROUPS);
}

/** Gives `null` if there is no seed, or the secret has changed since. */
export function recallCode(
  secret: string,
  { code_seed, code_hash }: Record<'code_seed' | 'code_hash', Buffer | null>,
): string | null {
  const code = code_seed && codeOfSeed(secret, code_seed);
  return code && code_hash?.equals(storedHashOf(code)) ? code : null;
}

/** Browsers do not send what follows the #, so the code reaches no proxy's log. */
export const linkTo = (origin: string | undefined, code: string | null): string | null =>
  origin && code ? `${origin}/signup#invite=${code}` : null;

export interface Issuer {
  secret: string;
  /** The site's web address, if it has one. */
  origin: string | undefined;
}

export const issuerOf = ({ secret, settings }: Accounts): Issuer => ({
  secret,
  origin: webOriginsOf(settings.origins)[0],
});
