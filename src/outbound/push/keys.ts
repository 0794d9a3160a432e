import { generateKeyPairSync } from 'node:crypto';
import { keepOnce } from '../../accounts/secrets.ts';
import type { Records } from '../../accounts/store/store.ts';

/** The site's VAPID keys (RFC 8292), in base64url. A browser's subscription works only with the key that it was made for. */
export interface PushKeys {
  publicKey: string;
  privateKey: string;
}

// The point ends a key's SubjectPublicKeyInfo.
const POINT_BYTES = 65;

function newKeys(): string {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  return JSON.stringify({
    publicKey: publicKey.export({ type: 'spki', format: 'der' }).subarray(-POINT_BYTES).toString('base64url'),
    privateKey: privateKey.export({ format: 'jwk' }).d,
  });
}

/** They never change, so a server reads them once, as it starts. */
export async function storedPushKeys(store: Records): Promise<PushKeys> {
  return JSON.parse(await keepOnce(store, 'push_keys', newKeys));
}
