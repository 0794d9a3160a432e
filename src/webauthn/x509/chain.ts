import {
  id_ce_basicConstraints,
  id_ce_certificatePolicies,
  id_ce_keyUsage,
  id_ce_subjectAltName,
} from '@peculiar/asn1-x509';
import { isCertificateSignedBy } from '../crypto.ts';
import { equalBytes, readBase64 } from '../encoding.ts';
import { unexpected, WebAuthnError } from '../errors.ts';
import { type Certificate, parseCertificate } from './certificate.ts';

const CODE = 'invalid_certificate';
const MAX_CHAIN_LENGTH = 8;
const PEM = /^\s*-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----\s*$/;
const UNDERSTOOD_EXTENSIONS = [
  id_ce_basicConstraints,
  id_ce_keyUsage,
  id_ce_subjectAltName,
  id_ce_certificatePolicies,
];
// ECDSA with SHA-2, RSA with SHA-2, RSA-PSS, Ed25519 and Ed448.
const SOUND_SIGNATURE_ALGORITHM =
  /^(1\.2\.840\.10045\.4\.3\.[234]|1\.2\.840\.113549\.1\.1\.1[0-3]|1\.3\.101\.11[23])$/;

export interface TrustedRoot {
  pem: string;
  certificate: Certificate;
}

export function readRoot(pem: string): TrustedRoot {
  const body = typeof pem === 'string' ? PEM.exec(pem)?.[1] : undefined;
  if (!body) throw unexpected('invalid_settings', 'each root to be one PEM certificate', pem);
  try {
    return { pem, certificate: parseCertificate(readBase64(body.replace(/\s/g, ''), 'a root', CODE)) };
  } catch (cause) {
    throw new WebAuthnError('invalid_settings', 'A root is PEM, but holds no valid certificate.', { cause });
  }
}

/**
 * Validates a path from its first certificate upward, and returns the root that it reaches, if any.
 * A path that is broken in itself throws. The path may end with its root, or below it.
 */
export async function findRoot(
  trustPath: readonly Uint8Array[],
  roots: readonly TrustedRoot[],
  now: Date,
): Promise<TrustedRoot | undefined> {
  if (trustPath.length > MAX_CHAIN_LENGTH) {
    throw unexpected(CODE, `a chain of at most ${MAX_CHAIN_LENGTH} certificates`, trustPath.length);
  }
  const chain = trustPath.map(parseCertificate);
  for (const [depth, certificate] of chain.entries()) {
    checkUsable(certificate, now);
    for (const root of roots) {
      if (equalBytes(root.certificate.der, certificate.der)) return root;
      if (isCurrent(root.certificate, now) && !(await linkFault(certificate, root.certificate, depth)))
        return root;
    }
    const issuer = chain[depth + 1];
    const fault =
      issuer && (issuer.isAuthority ? await linkFault(certificate, issuer, depth) : 'is not a CA');
    if (fault)
      throw new WebAuthnError(CODE, `Expected a valid chain, but certificate ${depth + 2} ${fault}.`);
  }
  return undefined;
}

function isCurrent({ notBefore, notAfter }: Certificate, now: Date): boolean {
  return notBefore <= now && now <= notAfter;
}

function checkUsable(certificate: Certificate, now: Date): void {
  if (!isCurrent(certificate, now)) {
    const period = `${certificate.notBefore.toJSON()} to ${certificate.notAfter.toJSON()}`;
    throw unexpected(CODE, `a certificate that is valid at ${now.toJSON()}`, period);
  }
  for (const [id, { critical }] of certificate.extensions) {
    if (critical && !UNDERSTOOD_EXTENSIONS.includes(id))
      throw unexpected(CODE, 'only known critical extensions', id);
  }
}

/** Says why `issuer` cannot have issued `certificate`, which has `depth` authorities below that issuer. */
async function linkFault(
  certificate: Certificate,
  issuer: Certificate,
  depth: number,
): Promise<string | undefined> {
  if (certificate.issuer !== issuer.subject) return 'is not the issuer that the one before it names';
  // Version 1 roots predate the CA flag.
  if (!issuer.isAuthority && issuer.version === 3) return 'is not a CA';
  if (!issuer.maySignCertificates) return 'may not sign certificates';
  if (depth > issuer.maxPathLength) return 'allows no path of this length';
  if (!SOUND_SIGNATURE_ALGORITHM.test(certificate.signatureAlgorithm))
    return 'signed with a weak or unknown algorithm';
  if (!(await isCertificateSignedBy(certificate.der, issuer.publicKey)))
    return 'did not sign the one before it';
  return undefined;
}
