// The structures of TPM 2.0, part 2, that an attestation statement holds.

import { expectEnd } from '../cbor.ts';
import type { Hash } from '../crypto/backend.ts';
import { curveKey, KEY_BYTES, type NistCurve, type PublicKey, rsaKey } from '../crypto/public-key.ts';
import { concatBytes, readBigEndian, withoutLeadingZeros } from '../encoding.ts';
import { unexpected } from '../errors.ts';

export const TPM = {
  generated: 0xff544347,
  attestCertify: 0x8017,
  rsa: 0x01,
  null: 0x10,
  rsassa: 0x14,
  rsaes: 0x15,
  rsapss: 0x16,
  ecdsa: 0x18,
  ecdaa: 0x1a,
  ecc: 0x23,
} as const;
export const TPM_HASHES: Record<Hash, number> = { sha1: 0x04, sha256: 0x0b, sha384: 0x0c, sha512: 0x0d };
export const TPM_CURVES: Record<NistCurve, number> = { 'P-256': 3, 'P-384': 4, 'P-521': 5 };
export const CLOCK_AND_FIRMWARE_BYTES = 25;

const CODE = 'malformed_attestation';
const DEFAULT_EXPONENT = Uint8Array.of(1, 0, 1);

class Reader {
  #rest: Uint8Array;
  readonly #name: string;

  constructor(bytes: Uint8Array, name: string) {
    this.#rest = bytes;
    this.#name = name;
  }

  take(length: number): Uint8Array {
    if (length > this.#rest.length)
      throw unexpected(CODE, `${length} more bytes in ${this.#name}`, this.#rest);
    const taken = this.#rest.subarray(0, length);
    this.#rest = this.#rest.subarray(length);
    return taken;
  }

  number(length: 2 | 4 = 2): number {
    return readBigEndian(this.take(length));
  }

  sized(): Uint8Array {
    return this.take(this.number());
  }

  /** An integer, which a TPM may write without its leading zeros. */
  padded(width: number): Uint8Array {
    const digits = withoutLeadingZeros(this.sized());
    if (digits.length > width) throw unexpected(CODE, `a number of ${width} bytes in ${this.#name}`, digits);
    return concatBytes(new Uint8Array(width - digits.length), digits);
  }

  choice<Name extends string>(table: Record<Name, number>, what: string): Name {
    const id = this.number();
    const name = (Object.keys(table) as Name[]).find((candidate) => table[candidate] === id);
    if (name) return name;
    throw unexpected(CODE, `the ${what} ${Object.keys(table).join(' or ')} in ${this.#name}`, id);
  }

  end(): void {
    expectEnd(this.#rest, this.#name, CODE);
  }
}

/** TPMT_PUBLIC. */
export function readPublicArea(bytes: Uint8Array): { nameHash: Hash; key: PublicKey } {
  const reader = new Reader(bytes, 'pubArea');
  const type = reader.choice({ RSA: TPM.rsa, ECC: TPM.ecc }, 'key type');
  const nameHash = reader.choice(TPM_HASHES, 'name algorithm');
  const _attributes = reader.number(4);
  const _policy = reader.sized();
  const hasCipher = reader.number() !== TPM.null;
  reader.take(hasCipher ? 4 : 0);
  skipScheme(reader);
  const key = type === 'RSA' ? readRsaKey(reader) : readCurveKey(reader);
  reader.end();
  return { nameHash, key };
}

function skipScheme(reader: Reader): void {
  const scheme = reader.number();
  if (scheme !== TPM.null && scheme !== TPM.rsaes) reader.take(scheme === TPM.ecdaa ? 4 : 2);
}

function readRsaKey(reader: Reader): PublicKey {
  const bits = reader.number();
  const exponent = withoutLeadingZeros(reader.take(4));
  const modulus = reader.sized();
  if (Math.ceil(bits / 8) !== modulus.length) {
    throw unexpected('invalid_attestation', `a modulus of ${bits} bits, as pubArea says`, modulus);
  }
  return rsaKey(modulus, exponent.length === 0 ? DEFAULT_EXPONENT : exponent);
}

function readCurveKey(reader: Reader): PublicKey {
  const curve = reader.choice(TPM_CURVES, 'curve');
  skipScheme(reader);
  return curveKey(curve, reader.padded(KEY_BYTES[curve]), reader.padded(KEY_BYTES[curve]));
}

/** TPMS_ATTEST, which must be of the kind that certifies a key. */
export function readCertifyInfo(bytes: Uint8Array): { extraData: Uint8Array; name: Uint8Array } {
  const reader = new Reader(bytes, 'certInfo');
  const magic = reader.number(4);
  if (magic !== TPM.generated)
    throw unexpected('invalid_attestation', 'the magic TPM_GENERATED_VALUE', magic);
  const type = reader.number();
  if (type !== TPM.attestCertify)
    throw unexpected('invalid_attestation', 'the type TPM_ST_ATTEST_CERTIFY', type);
  const _signer = reader.sized();
  const extraData = reader.sized();
  reader.take(CLOCK_AND_FIRMWARE_BYTES);
  const name = reader.sized();
  const _qualifiedName = reader.sized();
  reader.end();
  return { extraData, name };
}

/** The signature inside a TPMT_SIGNATURE. For ECDSA, give the width of r and s. */
export function readWrappedSignature(bytes: Uint8Array, width: number | undefined): Uint8Array {
  const reader = new Reader(bytes, 'sig');
  const _schemeAndHash = reader.take(4);
  const signature = width ? concatBytes(reader.padded(width), reader.padded(width)) : reader.sized();
  reader.end();
  return signature;
}
