import { algorithmById } from '../algorithms.ts';
import { concatBytes } from '../encoding.ts';
import { unexpected } from '../errors.ts';
import {
  type CheckedStatement,
  checkSignature,
  type FormatInput,
  importCertifiedKey,
  readChain,
} from './statement.ts';

const ES256 = algorithmById(-7);
const RESERVED = Uint8Array.of(0);

/** WebAuthn Level 3, section 8.6. The signature leaves out the flags, the counter and the AAGUID. */
export async function verifyFidoU2f(input: FormatInput): Promise<CheckedStatement> {
  const { statement, rpIdHash, clientDataHash, credentialId, publicKey } = input;
  const chain = readChain(statement);
  if (chain.length !== 1)
    throw unexpected('malformed_attestation', 'x5c to list 1 certificate', chain.length);
  const key = await importCertifiedKey(chain[0], ES256);
  if (publicKey.kind !== 'P-256') {
    throw unexpected('invalid_attestation', 'a U2F credential to have a P-256 key', publicKey.kind);
  }
  await checkSignature(
    key,
    concatBytes(RESERVED, rpIdHash, clientDataHash, credentialId, publicKey.bytes),
    statement,
  );
  return { type: 'basic', chain };
}
