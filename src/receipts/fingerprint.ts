import { readBytesArgument } from '../webauthn/arguments.ts';
import { sha256 } from '../webauthn/crypto/index.ts';
import { toHex } from '../webauthn/encoding.ts';
import { quote } from '../webauthn/errors.ts';
import { ReceiptError } from './errors.ts';

/** The SHA-256 of a receipt's `publicKey`, as 64 hexadecimal digits. */
export function fingerprintOf(publicKey: string): string {
  return toHex(sha256(readBytesArgument(publicKey, 'publicKey')));
}

/** Takes either letter case, and spaces or colons between the digits. */
export function readFingerprint(typed: unknown): string {
  const digits = typeof typed === 'string' ? typed.replace(/[\s:]/g, '').toLowerCase() : '';
  if (/^[0-9a-f]{64}$/.test(digits)) return digits;
  throw new ReceiptError(
    'invalid_argument',
    `A key's fingerprint must have 64 hexadecimal digits, and ${quote(typed)} does not.`,
  );
}
