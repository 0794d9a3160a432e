import { attestationAlgorithmById } from '../algorithms.ts';
import { unexpected } from '../errors.ts';
import type { Certificate } from '../x509/certificate.ts';
import { NAME_ATTRIBUTES } from '../x509/oids.ts';
import {
  type CheckedStatement,
  certificateLacks,
  checkModelCertificate,
  checkSignature,
  type FormatInput,
  importCertifiedKey,
  readAlgorithmId,
  readChain,
  signedBytesOf,
} from './statement.ts';

/** WebAuthn Level 3, section 8.2. */
export async function verifyPacked(input: FormatInput): Promise<CheckedStatement> {
  const { statement, credential } = input;
  const algorithmId = readAlgorithmId(statement);
  if (!statement.has('x5c')) {
    if (algorithmId !== credential.algorithm) {
      throw unexpected(
        'invalid_attestation',
        `self attestation to use alg ${credential.algorithm}`,
        algorithmId,
      );
    }
    await checkSignature(input.credentialKey, signedBytesOf(input), statement);
    return { type: 'self', chain: [] };
  }

  const chain = readChain(statement);
  const key = await importCertifiedKey(chain[0], attestationAlgorithmById(algorithmId));
  await checkSignature(key, signedBytesOf(input), statement);
  checkSubject(chain[0]);
  checkModelCertificate(chain[0], credential.aaguid);
  return { type: 'basic', chain };
}

function checkSubject({ subjectAttributes }: Certificate): void {
  const attribute = (name: keyof typeof NAME_ATTRIBUTES) => subjectAttributes.get(NAME_ATTRIBUTES[name]);
  if (!/^[A-Za-z]{2}$/.test(attribute('C') ?? ''))
    throw certificateLacks('a two-letter country', attribute('C'));
  if (!attribute('O')) throw certificateLacks('an organization', attribute('O'));
  if (attribute('OU') !== 'Authenticator Attestation')
    throw certificateLacks('the unit "Authenticator Attestation"', attribute('OU'));
  if (!attribute('CN')) throw certificateLacks('a common name', attribute('CN'));
}
