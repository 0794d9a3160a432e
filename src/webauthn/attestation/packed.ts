import { algorithmById } from '../algorithms.ts';
import { formatAaguid } from '../authenticator-data.ts';
import { importSpki, type VerificationKey } from '../crypto.ts';
import { concatBytes } from '../encoding.ts';
import { unexpected, WebAuthnError } from '../errors.ts';
import { type Certificate, NAME_ATTRIBUTES, parseCertificate, readOctetString } from '../x509/certificate.ts';
import type { AttestationInput, VerifiedStatement } from './verifier.ts';

export const AAGUID_EXTENSION = '1.3.6.1.4.1.45724.1.1.4';

/** WebAuthn Level 3, section 8.2. */
export async function verifyPacked(input: AttestationInput): Promise<VerifiedStatement> {
  const { statement, credential } = input;
  const algorithmId = statement.get('alg');
  if (typeof algorithmId !== 'number')
    throw unexpected('malformed_attestation', 'alg to be a number', algorithmId);

  if (!statement.has('x5c')) {
    if (algorithmId !== credential.algorithm) {
      throw unexpected(
        'invalid_attestation',
        `self attestation to use alg ${credential.algorithm}`,
        algorithmId,
      );
    }
    await checkSignature(input.credentialKey, input);
    return { type: 'self', trustPath: [] };
  }

  const trustPath = readTrustPath(statement.get('x5c'));
  const certificate = parseCertificate(trustPath[0]);
  await checkSignature(importSpki(certificate.publicKey, algorithmById(algorithmId)), input);
  checkCertificateRequirements(certificate);
  checkAaguid(certificate, credential.aaguid);
  return { type: 'basic', trustPath };
}

function readTrustPath(x5c: unknown): [Uint8Array, ...Uint8Array[]] {
  if (Array.isArray(x5c) && x5c.every((item) => item instanceof Uint8Array) && x5c[0]) {
    return [x5c[0], ...x5c.slice(1)];
  }
  throw unexpected('malformed_attestation', 'x5c to list one or more certificates', x5c);
}

async function checkSignature(key: VerificationKey, input: AttestationInput): Promise<void> {
  const signature = input.statement.get('sig');
  if (!(signature instanceof Uint8Array))
    throw unexpected('malformed_attestation', 'sig to be bytes', signature);
  if (await key.verify(concatBytes(input.authenticatorData, input.clientDataHash), signature)) return;
  throw new WebAuthnError(
    'invalid_attestation',
    'Expected a signature by the attestation key, but got another.',
  );
}

function checkCertificateRequirements({ version, subjectAttributes, isAuthority }: Certificate): void {
  const refuse = (expected: string, actual: unknown): never => {
    throw unexpected('invalid_certificate', `the attestation certificate to have ${expected}`, actual);
  };
  const attribute = (name: keyof typeof NAME_ATTRIBUTES) => subjectAttributes.get(NAME_ATTRIBUTES[name]);

  if (version !== 3) refuse('version 3', version);
  if (!/^[A-Za-z]{2}$/.test(attribute('C') ?? '')) refuse('a two-letter country', attribute('C'));
  if (!attribute('O')) refuse('an organization', attribute('O'));
  if (attribute('OU') !== 'Authenticator Attestation')
    refuse('the unit "Authenticator Attestation"', attribute('OU'));
  if (!attribute('CN')) refuse('a common name', attribute('CN'));
  if (isAuthority) refuse('its CA flag false', isAuthority);
}

function checkAaguid(certificate: Certificate, aaguid: string): void {
  const extension = certificate.extensions.get(AAGUID_EXTENSION);
  if (!extension) return;
  if (extension.critical) {
    throw new WebAuthnError(
      'invalid_certificate',
      'Expected the AAGUID extension not to be critical, but it is.',
    );
  }
  const certified = formatAaguid(readOctetString(extension.value));
  if (certified !== aaguid)
    throw unexpected('invalid_attestation', `a certificate for AAGUID ${aaguid}`, certified);
}
