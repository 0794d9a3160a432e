import { Buffer } from 'node:buffer';
import { unexpected, WebAuthnError, type WebAuthnErrorCode } from './errors.ts';

const MAX_FIELD_BYTES = 128 * 1024;
const BASE64_EITHER_ALPHABET = /^[\w+/-]*={0,2}$/;

export function toBase64Url(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('base64url');
}

export function toHex(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString('hex');
}

/** Reads a binary field that may not be empty. Real clients use both alphabets, padded or not. */
export function readBase64(value: unknown, name: string, code: WebAuthnErrorCode): Uint8Array {
  if (typeof value === 'string' && value.length > Math.ceil(MAX_FIELD_BYTES / 3) * 4) {
    throw new WebAuthnError(
      code,
      `Expected ${name} to hold at most ${MAX_FIELD_BYTES} bytes, but it has more.`,
    );
  }
  const digits =
    typeof value === 'string' && BASE64_EITHER_ALPHABET.test(value) ? value.replaceAll('=', '') : '';
  if (digits === '' || digits.length % 4 === 1) throw unexpected(code, `${name} to be base64url`, value);
  return Buffer.from(digits, 'base64');
}

export function equalBytes(left: Uint8Array, right: Uint8Array): boolean {
  return Buffer.compare(left, right) === 0;
}

export function concatBytes(...parts: Uint8Array[]): Uint8Array {
  return Buffer.concat(parts);
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
