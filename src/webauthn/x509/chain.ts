import { isSameKey, isUsableKey } from '../crypto/public-key.ts';
import { equalBytes } from '../encoding.ts';
import { unexpected, WebAuthnError } from '../errors.ts';
import type { Certificate } from './certificate.ts';
import { readExtension } from './extensions.ts';
import { EXTENSIONS } from './oids.ts';
import type { TrustedRoot } from './roots.ts';
import { isSignedBy } from './signed.ts';

const CODE = 'invalid_certificate';
const NOT_THE_SIGNER = 'did not sign the one before it';
const UNUSABLE_KEY = 'has a weak or unknown key';
const UNDERSTOOD_EXTENSIONS: readonly string[] = [
  EXTENSIONS.basicConstraints,
  EXTENSIONS.keyUsage,
  EXTENSIONS.subjectAltName,
  EXTENSIONS.certificatePolicies,
];

export interface PathRules {
  roots: readonly TrustedRoot[];
  now: Date;
  /** Extensions of the first certificate that the caller has checked, and that may therefore be critical. */
  checkedExtensions?: readonly string[];
}

export interface ValidPath {
  /** Each was issued by the next. The last is the root, if one was reached. */
  certificates: Certificate[];
  root?: TrustedRoot;
}

/**
 * Validates a chain from its first certificate upward, until it reaches a root or ends.
 * A chain that is broken in itself throws. It may end with its root, or below it.
 */
export async function validatePath(
  chain: readonly Certificate[],
  { roots, now, checkedExtensions = [] }: PathRules,
): Promise<ValidPath> {
  const certificates: Certificate[] = [];
  let authoritiesBelow = 0;
  let isProven = true;
  const reach = (root: TrustedRoot): ValidPath => (isProven ? { certificates, root } : { certificates });
  for (const [depth, certificate] of chain.entries()) {
    checkUsable(certificate, now, depth === 0 ? checkedExtensions : []);
    certificates.push(certificate);
    const itself = roots.find((root) => equalBytes(root.certificate.der, certificate.der));
    if (itself) return reach(itself);

    // A CA that renews its own key does not lengthen the path.
    if (depth > 0 && certificate.subject !== certificate.issuer) authoritiesBelow += 1;
    const issuer = chain[depth + 1];
    const root = await findIssuingRoot(certificate, authoritiesBelow, candidateRoots(roots, issuer, now));
    if (root) {
      if (issuer) await checkCopyOfRoot(issuer, root.certificate);
      certificates.push(root.certificate);
      return reach(root);
    }
    const fault =
      issuer && (issuer.isAuthority ? await linkFault(certificate, issuer, authoritiesBelow) : 'is not a CA');
    // Such a key proves nothing, but is no forgery: Android's software attestation has one of 1,024 bits.
    if (fault === UNUSABLE_KEY) isProven = false;
    else if (fault)
      throw new WebAuthnError(CODE, `Expected a valid chain, but certificate ${depth + 2} ${fault}.`);
  }
  return { certificates };
}

// Vendors reissue a root with the same key. The issue that the chain itself carries is the one to name.
function candidateRoots(
  roots: readonly TrustedRoot[],
  next: Certificate | undefined,
  now: Date,
): TrustedRoot[] {
  const isNext = ({ certificate }: TrustedRoot): number =>
    Number(!!next && equalBytes(certificate.der, next.der));
  return roots.filter(({ certificate }) => isCurrent(certificate, now)).sort((a, b) => isNext(b) - isNext(a));
}

async function findIssuingRoot(
  certificate: Certificate,
  authoritiesBelow: number,
  roots: readonly TrustedRoot[],
): Promise<TrustedRoot | undefined> {
  let isForged = false;
  for (const root of roots) {
    // Version 1 predates the CA flag.
    if (!root.certificate.isAuthority && root.certificate.version === 3 && !root.needsNoCaFlag) continue;
    const fault = await linkFault(certificate, root.certificate, authoritiesBelow);
    if (!fault) return root;
    isForged ||= fault === NOT_THE_SIGNER && namesKeyOf(certificate, root.certificate);
  }
  if (!isForged) return undefined;
  throw new WebAuthnError(
    CODE,
    'Expected a signature by the root whose name and key a certificate cites, but got another.',
  );
}

// The chain's own copy is never what is trusted, and may have expired. But one that was tampered with is refused.
async function checkCopyOfRoot(copy: Certificate, root: Certificate): Promise<void> {
  if (equalBytes(copy.der, root.der)) return;
  const hasName = copy.subject === root.subject;
  const hasKey = isSameKey(copy.publicKey, root.publicKey);
  if (!hasName && !hasKey) return;
  // One that another CA has cross-signed, or that has a SHA-1 signature, cannot be judged further.
  const isSelfSigned = copy.signed.algorithm && (copy.issuer === copy.subject || namesKeyOf(copy, root));
  if (hasName && hasKey && (!isSelfSigned || (await isSignedBy(copy.signed, root.publicKey)))) return;
  throw new WebAuthnError(
    CODE,
    'Expected the chain to go on with a true copy of its root, but that has been changed.',
  );
}

// The name alone could be that of another CA, or of the same one with a new key.
function namesKeyOf(certificate: Certificate, root: Certificate): boolean {
  const cited = readExtension(certificate, 'authorityKeyIdentifier', (value) => value.tagged(0)[0]?.content);
  const actual = readExtension(root, 'subjectKeyIdentifier', (value) => value.octets());
  return !!cited && !!actual && equalBytes(cited, actual);
}

function isCurrent({ notBefore, notAfter }: Certificate, now: Date): boolean {
  return notBefore <= now && now <= notAfter;
}

function checkUsable(certificate: Certificate, now: Date, checkedExtensions: readonly string[]): void {
  if (!isCurrent(certificate, now)) {
    const period = `${certificate.notBefore.toJSON()} to ${certificate.notAfter.toJSON()}`;
    throw unexpected(CODE, `a certificate that is valid at ${now.toJSON()}`, period);
  }
  for (const [id, { critical }] of certificate.extensions) {
    if (critical && !UNDERSTOOD_EXTENSIONS.includes(id) && !checkedExtensions.includes(id))
      throw unexpected(CODE, 'only known critical extensions', id);
  }
}

/** Says why `issuer` cannot have issued `certificate`. */
async function linkFault(
  certificate: Certificate,
  issuer: Certificate,
  authoritiesBelow: number,
): Promise<string | undefined> {
  if (certificate.issuer !== issuer.subject) return 'is not the issuer that the one before it names';
  if (!issuer.maySignCertificates) return 'may not sign certificates';
  if (authoritiesBelow > issuer.maxPathLength) return 'allows no path of this length';
  if (!certificate.signed.algorithm) return 'signed with a weak or unknown algorithm';
  if (!isUsableKey(issuer.publicKey)) return UNUSABLE_KEY;
  return (await isSignedBy(certificate.signed, issuer.publicKey)) ? undefined : NOT_THE_SIGNER;
}
