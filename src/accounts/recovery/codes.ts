// Codes that people copy by hand: recovery codes and invites.
import { createHash, randomBytes } from 'node:crypto';
import { chunksOf } from '../../base/lists.ts';

// Crockford's base 32, which has no letter that looks like a digit.
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
const GROUP_LENGTH = 4;

/** Each group holds 20 random bits. */
export function newCode(groups: number): string {
  return codeFrom(randomBytes(groups * GROUP_LENGTH), groups);
}

/** Takes five bits from each of the first bytes. */
export function codeFrom(bytes: Uint8Array, groups: number): string {
  const letters = [...bytes.subarray(0, groups * GROUP_LENGTH)].map(
    (byte) => ALPHABET[byte % ALPHABET.length],
  );
  return chunksOf(letters, GROUP_LENGTH)
    .map((group) => group.join(''))
    .join('-');
}

/**
 * Hashes a code after normalising it, so that letter case, separators and look-alike letters do not matter. Codes have
 * too many random bits for a brute-force search, so a fast hash is enough. The hash has no key, so that codes survive a
 * change of the session secret.
 */
export function hashCode(typed: string, salt: string): string {
  const code = typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replaceAll('O', '0')
    .replace(/[IL]/g, '1');
  return createHash('sha256').update(`${salt}:${code}`).digest('base64url');
}
