import { createHmac, randomBytes } from 'node:crypto';
import { DuplicateRecordError, type Records } from './store/store.ts';

export const TOKEN_FORM = /^[\w-]{43}$/;

export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/**
 * An HMAC. If the secret is kept outside the database, someone who can write to it still cannot forge a sign-in's
 * token.
 */
export function keyedHash(
  secret: string,
  purpose: 'session' | 'challenge' | 'decoy' | 'recovery' | 'setup' | 'invite' | 'token' | 'webhook' | 'push',
  value: string,
): string {
  return createHmac('sha256', secret).update(`${purpose}:${value}`).digest('base64url');
}

/** The session secret to use when none is configured. It is generated once and stored, so all servers share it. */
export const storedSecret = (store: Records): Promise<string> => keepOnce(store, 'session_secret', newToken);

/** The stored value of this name, which is made if there is none. Servers that make it at once all get the first one. */
export async function keepOnce(store: Records, name: string, make: () => string): Promise<string> {
  const [stored] = await store.find('settings', { name });
  if (stored) return stored.value;
  const value = make();
  try {
    await store.insert('settings', { name, value });
    return value;
  } catch (error) {
    const [theirs] = error instanceof DuplicateRecordError ? await store.find('settings', { name }) : [];
    if (!theirs) throw error;
    return theirs.value;
  }
}
