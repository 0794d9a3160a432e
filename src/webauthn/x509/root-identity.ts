import { isSameKey } from '../crypto/public-key.ts';
import { equalBytes } from '../encoding.ts';
import { WebAuthnError } from '../errors.ts';
import type { Certificate } from './certificate.ts';
import { readExtension } from './extensions.ts';
import { isSignedBy } from './signed.ts';

function citedKeyOf(certificate: Certificate): Uint8Array | undefined {
  return readExtension(certificate, 'authorityKeyIdentifier', (value) => value.tagged(0)[0]?.content);
}

/** An issuer's name alone could be that of another CA, or of the same one with a new key. */
export function namesKeyOf(certificate: Certificate, root: Certificate): boolean {
  const cited = citedKeyOf(certificate);
  const actual = readExtension(root, 'subjectKeyIdentifier', (value) => value.octets());
  return !!cited && !!actual && equalBytes(cited, actual);
}

/** The chain's own copy is never what is trusted, and may have expired. But one that was tampered with is refused. */
export async function checkCopyOfRoot(copy: Certificate, root: Certificate): Promise<void> {
  if (equalBytes(copy.der, root.der)) return;
  const hasName = copy.subject === root.subject;
  const hasKey = isSameKey(copy.publicKey, root.publicKey);
  if (!hasName && !hasKey) return;
  if (
    hasName &&
    hasKey &&
    (!claimsToSignItself(copy, root) || (await isSignedBy(copy.signed, root.publicKey)))
  )
    return;
  throw new WebAuthnError(
    'invalid_certificate',
    'Expected the chain to go on with a true copy of its root, but that has been changed.',
  );
}

// One that another CA or the root's former key has signed, or that has a SHA-1 signature, cannot be judged.
function claimsToSignItself(copy: Certificate, root: Certificate): boolean {
  if (equalBytes(copy.signed.signature, root.signed.signature)) return true;
  if (!copy.signed.algorithm) return false;
  return citedKeyOf(copy) ? namesKeyOf(copy, root) : copy.issuer === copy.subject;
}
