import { attestationAlgorithmById } from '../../webauthn/algorithms.ts';
import {
  AIK_USAGE,
  nameOfPublicArea,
  signatureHeader,
  TPM_ATTRIBUTES,
} from '../../webauthn/attestation/tpm.ts';
import {
  CLOCK_AND_FIRMWARE_BYTES,
  TPM,
  TPM_CURVES,
  TPM_HASHES,
} from '../../webauthn/attestation/tpm-structures.ts';
import type { Hash } from '../../webauthn/crypto/backend.ts';
import { digest } from '../../webauthn/crypto/index.ts';
import { coordinatesOf, isNistCurve, type PublicKey } from '../../webauthn/crypto/public-key.ts';
import { concatBytes, readBigEndian } from '../../webauthn/encoding.ts';
import { Der } from '../../webauthn/x509/der.ts';
import { NAME_TAGS } from '../../webauthn/x509/extensions.ts';
import { EXTENSIONS } from '../../webauthn/x509/oids.ts';
import { bigEndian, sized } from '../bytes.ts';
import * as der from '../der.ts';
import { type KeyPair, publicKeyOf } from '../key-pair.ts';
import { encodeName, extension } from '../x509.ts';
import { type Attester, type Statement, x5cOf } from './attester.ts';

const SIGNING_KEY_ATTRIBUTES = 0x00040072;
const EMPTY = new Uint8Array();
const DEVICE = { manufacturer: 'id:FFFFF1D0', model: 'Software', version: 'id:00010000' };

export interface TpmOverrides {
  /** The key that pubArea describes. Default: the credential's. */
  keyPair?: KeyPair;
  /** Changes pubArea before it is certified. */
  publicArea?: (valid: Uint8Array) => Uint8Array;
  nameHash?: Hash;
  magic?: number;
  type?: number;
  extraData?: Uint8Array;
  name?: Uint8Array;
  /** For the certificate's alternative name. */
  device?: Partial<Record<keyof typeof DEVICE, string>>;
  /** Sends a TPMT_SIGNATURE, and not the bare signature that Windows sends. */
  wrapsSignature?: boolean;
}

export function tpmStatement(attester: Attester, overrides: TpmOverrides = {}): Statement {
  const { nameHash = 'sha256', publicArea: change = (valid) => valid } = overrides;
  const certificate = certifyIdentityKey(attester, { ...DEVICE, ...overrides.device });
  const algorithm = attestationAlgorithmById(certificate.keyPair.algorithm);
  const { hash = 'sha256' } = algorithm;
  const pubArea = change(toPublicArea(publicKeyOf(overrides.keyPair ?? attester.credentialKey), nameHash));
  const certInfo = concatBytes(
    bigEndian(overrides.magic ?? TPM.generated, 4),
    bigEndian(overrides.type ?? TPM.attestCertify, 2),
    sized(EMPTY),
    sized(overrides.extraData ?? digest(hash, attester.signedBytes)),
    new Uint8Array(CLOCK_AND_FIRMWARE_BYTES),
    sized(overrides.name ?? nameOfPublicArea(pubArea, nameHash)),
    sized(EMPTY),
  );
  let sig = certificate.keyPair.sign(certInfo);
  if (overrides.wrapsSignature) {
    const numbers =
      algorithm.keyKind === 'RSA'
        ? [sig]
        : Der.parse(sig)
            .items()
            .map((item) => item.unsigned());
    sig = concatBytes(signatureHeader({ ...algorithm, hash }), ...numbers.map(sized));
  }
  return { ver: '2.0', alg: algorithm.id, x5c: x5cOf(certificate), sig, certInfo, pubArea };
}

function certifyIdentityKey(attester: Attester, device: Partial<typeof DEVICE>) {
  const name = encodeName(
    (['manufacturer', 'model', 'version'] as const).map((part) => [TPM_ATTRIBUTES[part], device[part]]),
  );
  return attester.certify({
    keyPair: attester.attestationKey(),
    subject: { C: undefined, O: undefined, OU: undefined, CN: undefined },
    extensions: [
      extension(EXTENSIONS.subjectAltName, der.sequence(der.tagged(NAME_TAGS.directory, name)), true),
      extension(EXTENSIONS.extendedKeyUsage, der.sequence(der.oid(AIK_USAGE))),
    ],
  });
}

function toPublicArea(key: PublicKey, nameHash: Hash): Uint8Array {
  const words = (...values: number[]): Uint8Array =>
    concatBytes(...values.map((value) => bigEndian(value, 2)));
  const head = concatBytes(
    words(key.kind === 'RSA' ? TPM.rsa : TPM.ecc, TPM_HASHES[nameHash]),
    bigEndian(SIGNING_KEY_ATTRIBUTES, 4),
    sized(EMPTY),
    words(TPM.null, TPM.null),
  );
  if (key.kind === 'RSA') {
    // As real TPMs do, it writes the usual exponent as 0.
    const exponent = readBigEndian(key.exponent);
    return concatBytes(
      head,
      words(8 * key.modulus.length),
      bigEndian(exponent === 65537 ? 0 : exponent, 4),
      sized(key.modulus),
    );
  }
  if (!isNistCurve(key.kind)) throw new Error(`A TPM holds RSA and ECDSA keys, and this one is ${key.kind}.`);
  const { x, y } = coordinatesOf(key.bytes);
  return concatBytes(head, words(TPM_CURVES[key.kind], TPM.null), sized(x), sized(y));
}
