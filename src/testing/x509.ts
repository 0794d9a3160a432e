// The parts that certificates and revocation lists are made of.
import { attestationAlgorithmById } from '../webauthn/algorithms.ts';
import { isNistCurve } from '../webauthn/crypto/public-key.ts';
import {
  ECDSA_OIDS,
  HASH_OIDS,
  KEY_OIDS,
  MGF1,
  NAME_ATTRIBUTES,
  RSA_PKCS1_OIDS,
  RSA_PSS,
} from '../webauthn/x509/oids.ts';
import * as der from './der.ts';
import type { KeyPair } from './key-pair.ts';

const SHA1_WITH_RSA = '1.2.840.113549.1.1.5';

export interface TestExtension {
  id: string;
  critical: boolean;
  /** DER. */
  value: Uint8Array;
}

export function extension(id: string, value: Uint8Array, critical = false): TestExtension {
  return { id, critical, value };
}

/** Each of `changes` replaces the extension of its id, or is added. */
export function overlay(
  extensions: readonly TestExtension[] = [],
  changes: readonly TestExtension[] = [],
): TestExtension[] {
  return [...extensions.filter(({ id }) => !changes.some((change) => change.id === id)), ...changes];
}

export function encodeExtensions(extensions: readonly TestExtension[]): Uint8Array {
  return der.sequenceOf(
    extensions.map(({ id, critical, value }) =>
      der.sequence(der.oid(id), ...(critical ? [der.boolean(true)] : []), der.octets(value)),
    ),
  );
}

/** Leaves out the attributes that have no value. */
export function encodeName(attributes: [oid: string, value: string | undefined][]): Uint8Array {
  return der.sequenceOf(
    attributes.flatMap(([oid, value]) => {
      if (value === undefined) return [];
      return [
        der.set(
          der.sequence(der.oid(oid), oid === NAME_ATTRIBUTES.C ? der.printable(value) : der.text(value)),
        ),
      ];
    }),
  );
}

export function signatureAlgorithmOf(keyPair: KeyPair): Uint8Array {
  const { keyKind, hash, saltBytes } = attestationAlgorithmById(keyPair.algorithm);
  if (!hash) return der.sequence(der.oid(KEY_OIDS[keyKind]));
  if (isNistCurve(keyKind)) return der.sequence(der.oid(ECDSA_OIDS[hash] ?? ''));
  if (saltBytes === undefined)
    return der.sequence(der.oid(RSA_PKCS1_OIDS[hash] ?? SHA1_WITH_RSA), der.nothing());
  const digest = der.sequence(der.oid(HASH_OIDS[hash] ?? ''), der.nothing());
  const parameters = [digest, der.sequence(der.oid(MGF1), digest), der.integer(saltBytes)];
  return der.sequence(
    der.oid(RSA_PSS),
    der.sequenceOf(parameters.map((value, tag) => der.tagged(tag, value))),
  );
}

export function signBody(body: Uint8Array, keyPair: KeyPair): Uint8Array {
  return der.sequence(body, signatureAlgorithmOf(keyPair), der.bits(keyPair.sign(body)));
}
