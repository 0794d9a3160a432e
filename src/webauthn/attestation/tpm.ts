import { type Algorithm, attestationAlgorithmById } from '../algorithms.ts';
import type { Hash } from '../crypto/backend.ts';
import { digest } from '../crypto/index.ts';
import { isNistCurve, KEY_BYTES } from '../crypto/public-key.ts';
import { concatBytes, equalBytes, toHex } from '../encoding.ts';
import { unexpected } from '../errors.ts';
import type { Certificate } from '../x509/certificate.ts';
import { NAME_TAGS, readExtension } from '../x509/extensions.ts';
import { attributesOf } from '../x509/name.ts';
import { EXTENSIONS } from '../x509/oids.ts';
import {
  type CheckedStatement,
  certificateLacks,
  checkIsCredentialKey,
  checkModelCertificate,
  type FormatInput,
  forgedSignature,
  importCertifiedKey,
  readAlgorithmId,
  readBytesMember,
  readChain,
  signedBytesOf,
} from './statement.ts';
import { readCertifyInfo, readPublicArea, readWrappedSignature, TPM, TPM_HASHES } from './tpm-structures.ts';

export const TPM_ATTRIBUTES = {
  manufacturer: '2.23.133.2.1',
  model: '2.23.133.2.2',
  version: '2.23.133.2.3',
};
export const AIK_USAGE = '2.23.133.8.3';

const CODE = 'invalid_attestation';

/** WebAuthn Level 3, section 8.3. */
export async function verifyTpm(input: FormatInput): Promise<CheckedStatement> {
  const { statement } = input;
  if (statement.get('ver') !== '2.0')
    throw unexpected('malformed_attestation', 'ver to be "2.0"', statement.get('ver'));
  const algorithm = attestationAlgorithmById(readAlgorithmId(statement));
  const { hash } = algorithm;
  if (!hash) throw unexpected('unsupported_algorithm', 'a TPM to sign with RSA or ECDSA', algorithm.name);
  const publicArea = readBytesMember(statement, 'pubArea');
  const certifyInfo = readBytesMember(statement, 'certInfo');
  const signature = readBytesMember(statement, 'sig');

  const { key, nameHash } = readPublicArea(publicArea);
  checkIsCredentialKey(key, input.publicKey, 'pubArea');
  const chain = readChain(statement);
  checkModelCertificate(chain[0], input.credential.aaguid);
  checkIdentityKeyCertificate(chain[0]);
  if (!(await isSignedByTpm(chain[0], { ...algorithm, hash }, certifyInfo, signature)))
    throw forgedSignature();

  const { extraData, name } = readCertifyInfo(certifyInfo);
  if (!equalBytes(extraData, digest(hash, signedBytesOf(input)))) {
    throw unexpected(CODE, 'extraData to be the hash of this very ceremony', toHex(extraData));
  }
  if (!equalBytes(name, nameOfPublicArea(publicArea, nameHash))) {
    throw unexpected(CODE, 'certInfo to certify the name of pubArea', toHex(name));
  }
  return { type: 'attca', chain, checkedExtensions: [EXTENSIONS.extendedKeyUsage] };
}

export function nameOfPublicArea(publicArea: Uint8Array, hash: Hash): Uint8Array {
  return concatBytes(Uint8Array.of(0, TPM_HASHES[hash]), digest(hash, publicArea));
}

/** The first four bytes of a TPMT_SIGNATURE. */
export function signatureHeader({ keyKind, saltBytes, hash }: Algorithm & { hash: Hash }): Uint8Array {
  const rsaScheme = saltBytes === undefined ? TPM.rsassa : TPM.rsapss;
  return Uint8Array.of(0, keyKind === 'RSA' ? rsaScheme : TPM.ecdsa, 0, TPM_HASHES[hash]);
}

// The specification asks for a TPMT_SIGNATURE. Its own test vector, and Windows, send the bare signature.
async function isSignedByTpm(
  certificate: Certificate,
  algorithm: Algorithm & { hash: Hash },
  data: Uint8Array,
  signature: Uint8Array,
): Promise<boolean> {
  if (await (await importCertifiedKey(certificate, algorithm)).verify(data, signature)) return true;
  if (!equalBytes(signature.subarray(0, 4), signatureHeader(algorithm))) return false;
  const width = isNistCurve(algorithm.keyKind) ? KEY_BYTES[algorithm.keyKind] : undefined;
  const key = await importCertifiedKey(certificate, algorithm, 'fixed');
  return key.verify(data, readWrappedSignature(signature, width));
}

// No list of manufacturers is consulted: new ones appear, and the root vouches for them.
function checkIdentityKeyCertificate(certificate: Certificate): void {
  const [subject] = certificate.subjectAttributes.values();
  if (subject !== undefined) throw certificateLacks('an empty subject', subject);
  const attributes = new Map(
    readExtension(certificate, 'subjectAltName', (names) =>
      names.tagged(NAME_TAGS.directory).flatMap((name) => attributesOf(name.at(0))),
    ),
  );
  for (const [name, oid] of Object.entries(TPM_ATTRIBUTES)) {
    if (!attributes.get(oid))
      throw certificateLacks(`the TPM's ${name} in its alternative name`, attributes.get(oid));
  }
  const usages = readExtension(certificate, 'extendedKeyUsage', (list) =>
    list.items().map((usage) => usage.oid()),
  );
  if (!usages?.includes(AIK_USAGE))
    throw certificateLacks(`the extended key usage ${AIK_USAGE}`, usages?.join());
}
