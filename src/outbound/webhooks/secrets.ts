// A webhook's secret is derived from the site's, so a copy of the database cannot sign if that is kept elsewhere.
import { keyedHash, newToken } from '../../accounts/secrets.ts';
import type { Receiver } from '../receivers.ts';

interface Details {
  salt: string;
  /** Shows whether the site's secret is still the same. */
  check: string;
}

const checkOf = (siteSecret: string, salt: string): string =>
  keyedHash(siteSecret, 'webhook', `check:${salt}`);

function derive(siteSecret: string, salt: string): string {
  const key = Buffer.from(keyedHash(siteSecret, 'webhook', `key:${salt}`), 'base64url');
  return `whsec_${key.toString('base64')}`;
}

export function newSecret(siteSecret: string): { secret: string; details: Details } {
  const salt = newToken();
  return { secret: derive(siteSecret, salt), details: { salt, check: checkOf(siteSecret, salt) } };
}

/** Nothing if the site's secret has changed, since the receiver could then verify no signature. */
export function secretOf(siteSecret: string, { details }: Receiver): string | undefined {
  const { salt, check }: Details = JSON.parse(details);
  return check === checkOf(siteSecret, salt) ? derive(siteSecret, salt) : undefined;
}
