import { sha256 } from '../crypto/index.ts';
import { equalBytes, toHex } from '../encoding.ts';
import { unexpected } from '../errors.ts';
import type { Certificate } from '../x509/certificate.ts';
import { readExtension } from '../x509/extensions.ts';
import { EXTENSIONS } from '../x509/oids.ts';
import {
  type CheckedStatement,
  certificateLacks,
  checkIsCredentialKey,
  type FormatInput,
  readChain,
  signedBytesOf,
} from './statement.ts';

/** WebAuthn Level 3, section 8.8. */
export function verifyApple(input: FormatInput): CheckedStatement {
  const chain = readChain(input.statement);
  checkAppleNonce(chain[0], signedBytesOf(input));
  checkIsCredentialKey(chain[0].publicKey, input.publicKey, 'the attestation certificate');
  return { type: 'anonca', chain, checkedExtensions: [EXTENSIONS.appleNonce] };
}

export function checkAppleNonce(certificate: Certificate, signedBytes: Uint8Array): void {
  const nonce = readExtension(certificate, 'appleNonce', (value) => value.tagged(1)[0]?.at(0).octets());
  if (!nonce) throw certificateLacks("Apple's nonce extension", nonce);
  if (!equalBytes(nonce, sha256(signedBytes))) {
    throw unexpected(
      'invalid_attestation',
      'a certificate with the nonce of this very ceremony',
      toHex(nonce),
    );
  }
}
