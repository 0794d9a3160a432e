import { decodeFirst, type Token, Tokenizer } from 'cborg';
import { attempt, unexpected, WebAuthnError, type WebAuthnErrorCode } from './errors.ts';

export type CborMap = ReadonlyMap<unknown, unknown>;

/** Bounds nesting depth and memory at once. Real structures have fewer than 100 items. */
const MAX_ITEMS = 1000;
const DECODE_OPTIONS = {
  useMaps: true,
  rejectDuplicateMapKeys: true,
  allowIndefinite: true,
  allowBigInt: true,
};

class BoundedTokenizer extends Tokenizer {
  #items = 0;

  override next(): Token {
    if (++this.#items > MAX_ITEMS) throw new RangeError(`more than ${MAX_ITEMS} items`);
    return super.next();
  }
}

/** Decodes the first item, and returns the bytes that follow it. */
export function readCbor(
  bytes: Uint8Array,
  name: string,
  code: WebAuthnErrorCode,
): [value: unknown, rest: Uint8Array] {
  return attempt(code, `Expected ${name} to be CBOR, but decoding failed`, () =>
    decodeFirst(bytes, { ...DECODE_OPTIONS, tokenizer: new BoundedTokenizer(bytes, DECODE_OPTIONS) }),
  );
}

/** Decodes bytes that hold one map and nothing else. */
export function readCborMap(bytes: Uint8Array, name: string, code: WebAuthnErrorCode): CborMap {
  const [value, rest] = readCbor(bytes, name, code);
  if (!(value instanceof Map)) throw unexpected(code, `${name} to be a CBOR map`, value);
  expectEnd(rest, name, code);
  return value;
}

export function expectEnd(rest: Uint8Array, name: string, code: WebAuthnErrorCode): void {
  if (rest.length > 0) {
    throw new WebAuthnError(code, `Expected nothing after ${name}, but got ${rest.length} more bytes.`);
  }
}
