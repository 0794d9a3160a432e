import { createPrivateKey, createPublicKey, generateKeyPairSync, sign } from 'node:crypto';
import { encode } from 'cborg';
import { type Algorithm, algorithmById, COSE_KEY_TYPES } from '../webauthn/algorithms.ts';
import { COSE_LABELS } from '../webauthn/cose-key.ts';

export interface KeyPair {
  algorithm: number;
  spki: Uint8Array;
  cose: Uint8Array;
  sign(data: Uint8Array): Uint8Array;
}

// Keys are asked for already encoded: on Node 20.20, exporting a fresh key object as JWK can hang.
const publicKeyEncoding = { type: 'spki', format: 'der' } as const;
const privateKeyEncoding = { type: 'pkcs8', format: 'der' } as const;

/** @param algorithmId A COSE algorithm id. */
export function generateKeyPair(algorithmId = -7): KeyPair {
  const algorithm = algorithmById(algorithmId);
  const { publicKey, privateKey } = generateEncoded(algorithm);
  const key = createPrivateKey({ key: privateKey, ...privateKeyEncoding });
  return {
    algorithm: algorithmId,
    spki: publicKey,
    cose: toCose(publicKey, algorithm),
    sign: (data) => sign(algorithm.hash, data, key),
  };
}

function generateEncoded(algorithm: Algorithm): { publicKey: Buffer; privateKey: Buffer } {
  if (algorithm.keyType === 'RSA') {
    return generateKeyPairSync('rsa', { modulusLength: 2048, publicKeyEncoding, privateKeyEncoding });
  }
  if (algorithm.keyType === 'EC') {
    return generateKeyPairSync('ec', {
      namedCurve: algorithm.curve.name,
      publicKeyEncoding,
      privateKeyEncoding,
    });
  }
  return algorithm.curve.name === 'Ed448'
    ? generateKeyPairSync('ed448', { publicKeyEncoding, privateKeyEncoding })
    : generateKeyPairSync('ed25519', { publicKeyEncoding, privateKeyEncoding });
}

function toCose(spki: Buffer, algorithm: Algorithm): Uint8Array {
  const { x, y, n, e } = createPublicKey({ key: spki, ...publicKeyEncoding }).export({ format: 'jwk' });
  const fields = new Map<number, number | Uint8Array>([
    [COSE_LABELS.keyType, COSE_KEY_TYPES[algorithm.keyType]],
    [COSE_LABELS.algorithm, algorithm.id],
  ]);
  if (algorithm.keyType !== 'RSA') fields.set(COSE_LABELS.curve, algorithm.curve.coseId);
  for (const [label, value] of [
    ['x', x],
    ['y', y],
    ['modulus', n],
    ['exponent', e],
  ] as const) {
    if (value) fields.set(COSE_LABELS[label], Buffer.from(value, 'base64url'));
  }
  return encode(fields);
}
