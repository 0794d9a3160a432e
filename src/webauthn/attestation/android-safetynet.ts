import { sha256 } from '../crypto/index.ts';
import { equalBytes, fromBase64 } from '../encoding.ts';
import { unexpected } from '../errors.ts';
import { parseJws } from '../jws.ts';
import { hostNamesOf } from '../x509/extensions.ts';
import {
  type CheckedStatement,
  certificateLacks,
  type FormatInput,
  forgedSignature,
  readBytesMember,
  signedBytesOf,
} from './statement.ts';

export const SAFETYNET_HOST = 'attest.android.com';

const CODE = 'invalid_attestation';
const MAX_CLOCK_DISTANCE_MS = 60_000;

/** WebAuthn Level 3, section 8.5. */
export async function verifyAndroidSafetyNet(input: FormatInput): Promise<CheckedStatement> {
  const { statement, now } = input;
  const version = statement.get('ver');
  if (typeof version !== 'string' || version === '')
    throw unexpected('malformed_attestation', 'ver to be text that is not empty', version);
  const text = new TextDecoder().decode(readBytesMember(statement, 'response'));
  const jws = parseJws(text, 'the SafetyNet response', 'malformed_attestation');
  const [signer] = jws.chain;
  if (!signer)
    throw unexpected('malformed_attestation', 'x5c to list one or more certificates', jws.header.x5c);
  if (!(await jws.isSignedBy(signer))) throw forgedSignature();
  const hosts = hostNamesOf(signer);
  if (!hosts.includes(SAFETYNET_HOST)) throw certificateLacks(`the host name "${SAFETYNET_HOST}"`, hosts[0]);

  const { nonce, ctsProfileMatch, timestampMs } = jws.readPayload();
  const nonceBytes = typeof nonce === 'string' ? fromBase64(nonce) : undefined;
  if (!nonceBytes || !equalBytes(nonceBytes, sha256(signedBytesOf(input)))) {
    throw unexpected(CODE, 'a SafetyNet response with the nonce of this very ceremony', nonce);
  }
  if (ctsProfileMatch !== true) throw unexpected(CODE, 'ctsProfileMatch to be true', ctsProfileMatch);
  if (typeof timestampMs !== 'number' || !(Math.abs(now.getTime() - timestampMs) <= MAX_CLOCK_DISTANCE_MS)) {
    throw unexpected(CODE, `a timestampMs within a minute of ${now.getTime()}`, timestampMs);
  }
  return { type: 'basic', chain: jws.chain };
}
