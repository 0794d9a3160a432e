// All cryptography is in this file.
import { Buffer } from 'node:buffer';
import {
  createHash,
  createPublicKey,
  type JsonWebKey,
  type KeyObject,
  verify,
  X509Certificate,
} from 'node:crypto';
import type { Algorithm } from './algorithms.ts';
import { toFixedWidth } from './ecdsa-signature.ts';
import { attempt, unexpected } from './errors.ts';

export { randomBytes } from 'node:crypto';

const RSA_MODULUS_BITS = { min: 2048, max: 16384 };
const OPENSSL_CURVES: Record<string, string> = {
  prime256v1: 'P-256',
  secp384r1: 'P-384',
  secp521r1: 'P-521',
};

export interface VerificationKey {
  /** ECDSA signatures are DER, as WebAuthn has them. */
  verify(data: Uint8Array, signature: Uint8Array): Promise<boolean>;
}

export function sha256(data: Uint8Array | string): Uint8Array {
  return createHash('sha256').update(data).digest();
}

export function importJwk(jwk: JsonWebKey, algorithm: Algorithm): VerificationKey {
  return importKey(() => createPublicKey({ key: jwk, format: 'jwk' }), algorithm);
}

export function importSpki(spki: Uint8Array, algorithm: Algorithm): VerificationKey {
  return importKey(() => spkiKey(spki), algorithm);
}

export async function isCertificateSignedBy(
  certificate: Uint8Array,
  issuerSpki: Uint8Array,
): Promise<boolean> {
  return attempt('invalid_certificate', 'A certificate or the key of its issuer cannot be read', () =>
    new X509Certificate(certificate).verify(spkiKey(issuerSpki)),
  );
}

/** OpenSSL takes any bytes as an Edwards key, even a point for which anyone can sign. */
export async function checkEdwardsPoint(curve: string, x: Uint8Array): Promise<void> {
  const { Point } =
    curve === 'Ed448'
      ? (await import('@noble/curves/ed448.js')).ed448
      : (await import('@noble/curves/ed25519.js')).ed25519;
  attempt('invalid_public_key', `The public key is no sound ${curve} point`, () => {
    if (Point.fromBytes(x).isSmallOrder()) throw new RangeError('it has a small order');
  });
}

function spkiKey(spki: Uint8Array): KeyObject {
  return createPublicKey({ key: Buffer.from(spki), format: 'der', type: 'spki' });
}

function importKey(create: () => KeyObject, algorithm: Algorithm): VerificationKey {
  const key = attempt('invalid_public_key', `The public key is no valid ${algorithm.name} key`, create);
  checkKeyFits(key, algorithm);
  return {
    async verify(data, given) {
      const signature =
        algorithm.keyType === 'EC' ? toFixedWidth(given, algorithm.curve.coordinateBytes) : given;
      if (!signature) return false;
      return attempt('invalid_signature', 'The signature cannot be read', () =>
        verify(algorithm.hash, data, { key, dsaEncoding: 'ieee-p1363' }, signature),
      );
    },
  };
}

// Without this, OpenSSL would verify with whatever the key is, not with what the algorithm says.
function checkKeyFits(key: KeyObject, algorithm: Algorithm): void {
  const { namedCurve = '', modulusLength = 0, publicExponent = 0n } = key.asymmetricKeyDetails ?? {};
  const actual = OPENSSL_CURVES[namedCurve] ?? key.asymmetricKeyType;
  const expected = algorithm.keyType === 'RSA' ? 'RSA' : algorithm.curve.name;
  if (actual?.toLowerCase() !== expected.toLowerCase()) {
    throw unexpected('invalid_public_key', `a key of type ${expected} for ${algorithm.name}`, actual);
  }
  if (algorithm.keyType !== 'RSA') return;
  const { min, max } = RSA_MODULUS_BITS;
  if (modulusLength < min || modulusLength > max) {
    throw unexpected('invalid_public_key', `an RSA modulus of ${min} to ${max} bits`, modulusLength);
  }
  if (publicExponent < 3n || publicExponent % 2n === 0n) {
    throw unexpected('invalid_public_key', 'an odd RSA exponent of 3 or more', publicExponent);
  }
}
