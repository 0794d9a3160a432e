import { createHmac, randomBytes } from 'node:crypto';
import { DuplicateRecordError, type Records } from './store/store.ts';

const name = 'session_secret';

export const TOKEN_FORM = /^[\w-]{43}$/;

export function newToken(): string {
  return randomBytes(32).toString('base64url');
}

/** Keyed, so that with the secret kept outside the database, writing to it cannot forge a sign-in. */
export function keyedHash(secret: string, purpose: 'session' | 'challenge' | 'decoy', value: string): string {
  return createHmac('sha256', secret).update(`${purpose}:${value}`).digest('base64url');
}

/** The secret for an operator who sets none: made once, and shared by every server on the database. */
export async function storedSecret(store: Records): Promise<string> {
  const [stored] = await store.find('settings', { name });
  if (stored) return stored.value;
  const value = newToken();
  try {
    await store.insert('settings', { name, value });
    return value;
  } catch (error) {
    const [theirs] = error instanceof DuplicateRecordError ? await store.find('settings', { name }) : [];
    if (!theirs) throw error;
    return theirs.value;
  }
}
