// How a site gets its first organiser. Nobody becomes one by being first, or by an upgrade.
import { hash, timingSafeEqual } from 'node:crypto';
import { keyedHash } from '../../accounts/secrets.ts';
import type { Queries } from '../../database/dialect.ts';

const MADE_CODE_LENGTH = 24;

/** Without `SETUP_CODE` it follows from the session secret, so that all of a site's servers know the same one. */
export function setupCodeOf({ setupCode }: { setupCode?: string }, { secret }: { secret: string }): string {
  return (
    setupCode ??
    Buffer.from(keyedHash(secret, 'setup', ''), 'base64url')
      .toString('hex')
      .slice(0, MADE_CODE_LENGTH)
  );
}

export function isSetupCode(setupCode: string, typed: string): boolean {
  const digest = (code: string): Buffer => hash('sha256', code.trim(), 'buffer');
  return timingSafeEqual(digest(setupCode), digest(typed));
}

export async function hasOrganiser(queries: Queries): Promise<boolean> {
  const organisers = queries.selectFrom('profiles').select('user_id').where('role', '=', 'organiser');
  return (await organisers.limit(1).executeTakeFirst()) !== undefined;
}
