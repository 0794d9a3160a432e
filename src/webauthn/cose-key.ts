import { encode } from 'cborg';
import { type Algorithm, algorithmById, COSE_KEY_TYPES } from './algorithms.ts';
import { type CborMap, readCbor } from './cbor.ts';
import { checkEdwardsPoint, importJwk, type VerificationKey } from './crypto.ts';
import { toBase64Url } from './encoding.ts';
import { unexpected } from './errors.ts';

export const COSE_LABELS = {
  keyType: 1,
  algorithm: 3,
  curve: -1,
  x: -2,
  y: -3,
  modulus: -1,
  exponent: -2,
} as const;

const MAX_KEY_BYTES = 4096;
const MAX_RSA_MODULUS_BYTES = 2049;
const MAX_RSA_EXPONENT_BYTES = 8;
const ENCODED_X_LABEL = 0x21;

export interface CoseKey {
  /** Standard COSE, fit for storing. */
  bytes: Uint8Array;
  fields: CborMap;
}

/** Reads the key at the start of `bytes`, and returns the bytes that follow it. */
export function readCoseKey(bytes: Uint8Array): [key: CoseKey, rest: Uint8Array] {
  const [fields, rest] = readCbor(bytes, 'the public key', 'invalid_public_key');
  if (!(fields instanceof Map))
    throw unexpected('invalid_public_key', 'the public key to be a CBOR map', fields);
  const keyType = fields.get(COSE_LABELS.keyType);
  if (keyType === 'OKP' || (keyType === COSE_KEY_TYPES.OKP && !fields.has(COSE_LABELS.x)))
    return repairEdwardsKey(fields, rest);
  return [{ bytes: bytes.subarray(0, bytes.length - rest.length), fields }, rest];
}

// Firefox 117 wrote Ed25519 keys with text for numbers, x as a list of integers, and a map count one too low.
function repairEdwardsKey(broken: CborMap, following: Uint8Array): [key: CoseKey, rest: Uint8Array] {
  const [x, rest] =
    !broken.has(COSE_LABELS.x) && following[0] === ENCODED_X_LABEL
      ? readCbor(following.subarray(1), 'the public key', 'invalid_public_key')
      : [broken.get(COSE_LABELS.x), following];
  const curve = broken.get(COSE_LABELS.curve);
  const isByteList =
    Array.isArray(x) && x.every((item) => typeof item === 'number' && (item & 0xff) === item);
  const fields = new Map<number, unknown>([
    [COSE_LABELS.keyType, COSE_KEY_TYPES.OKP],
    [COSE_LABELS.algorithm, broken.get(COSE_LABELS.algorithm)],
    [COSE_LABELS.curve, curve === 'Ed25519' ? 6 : curve],
    [COSE_LABELS.x, isByteList ? Uint8Array.from(x) : x],
  ]);
  if (![...fields.values()].every((value) => typeof value === 'number' || value instanceof Uint8Array)) {
    throw unexpected('invalid_public_key', 'an Ed25519 key with an algorithm, a curve and a point', curve);
  }
  return [{ bytes: encode(fields), fields }, rest];
}

export function algorithmOf({ fields }: CoseKey): Algorithm {
  return algorithmById(fields.get(COSE_LABELS.algorithm));
}

/** For a key that is about to be stored, with the checks that are too slow for every sign-in. */
export async function importNewCoseKey(key: CoseKey): Promise<VerificationKey> {
  const imported = importCoseKey(key);
  const algorithm = algorithmOf(key);
  if (algorithm.keyType === 'OKP')
    await checkEdwardsPoint(algorithm.curve.name, key.fields.get(COSE_LABELS.x) as Uint8Array);
  return imported;
}

/** Refuses a key whose type, curve and algorithm disagree. */
export function importCoseKey(key: CoseKey): VerificationKey {
  if (key.bytes.length > MAX_KEY_BYTES) {
    throw unexpected('invalid_public_key', `a public key of at most ${MAX_KEY_BYTES} bytes`, key.bytes);
  }
  const algorithm = algorithmOf(key);
  const expectField = (label: keyof typeof COSE_LABELS, expected: number): void => {
    const actual = key.fields.get(COSE_LABELS[label]);
    if (actual === expected) return;
    throw unexpected('invalid_public_key', `${label} ${expected} in a key for ${algorithm.name}`, actual);
  };
  const readField = (label: keyof typeof COSE_LABELS, minBytes: number, maxBytes = minBytes): string => {
    const value = key.fields.get(COSE_LABELS[label]);
    if (value instanceof Uint8Array && value.length >= minBytes && value.length <= maxBytes)
      return toBase64Url(value);
    const size = minBytes === maxBytes ? minBytes : `${minBytes} to ${maxBytes}`;
    throw unexpected('invalid_public_key', `the key's ${label} to have ${size} bytes`, value);
  };

  expectField('keyType', COSE_KEY_TYPES[algorithm.keyType]);
  if (algorithm.keyType === 'RSA') {
    const n = readField('modulus', 1, MAX_RSA_MODULUS_BYTES);
    return importJwk({ kty: 'RSA', n, e: readField('exponent', 1, MAX_RSA_EXPONENT_BYTES) }, algorithm);
  }
  const { name, coseId, coordinateBytes } = algorithm.curve;
  expectField('curve', coseId);
  const x = readField('x', coordinateBytes);
  const y = algorithm.keyType === 'EC' ? readField('y', coordinateBytes) : undefined;
  return importJwk({ kty: algorithm.keyType, crv: name, x, y }, algorithm);
}
