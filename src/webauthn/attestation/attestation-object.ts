import { type CborMap, readCborMap } from '../cbor.ts';
import { unexpected } from '../errors.ts';

const CODE = 'malformed_attestation';
const COMPOUND_PARTS = { min: 2, max: 4 };

export interface Statement {
  format: string;
  statement: CborMap;
}

export type Attestation = Statement | { format: 'compound'; parts: Statement[] };

export function readAttestationObject(bytes: Uint8Array): {
  attestation: Attestation;
  authenticatorData: Uint8Array;
} {
  const members = readCborMap(bytes, 'the attestation object', CODE);
  const parts = members.get('attStmt');
  const attestation =
    members.get('fmt') === 'compound' && Array.isArray(parts) ? readCompound(parts) : readStatement(members);
  const authenticatorData = members.get('authData');
  if (!(authenticatorData instanceof Uint8Array))
    throw unexpected(CODE, 'authData to be bytes', authenticatorData);
  return { attestation, authenticatorData };
}

function readStatement(members: CborMap): Statement {
  const format = members.get('fmt');
  const statement = members.get('attStmt');
  if (typeof format !== 'string') throw unexpected(CODE, 'fmt to be text', format);
  if (!(statement instanceof Map)) throw unexpected(CODE, 'attStmt to be a map', statement);
  return { format, statement };
}

/** WebAuthn Level 3, section 8.9. */
function readCompound(items: unknown[]): Attestation {
  const { min, max } = COMPOUND_PARTS;
  if (items.length < min || items.length > max) {
    throw unexpected(CODE, `a compound statement of ${min} to ${max} parts`, items.length);
  }
  const parts = items.map((item) => {
    if (!(item instanceof Map)) throw unexpected(CODE, 'each part of a compound statement to be a map', item);
    if (item.get('fmt') === 'compound')
      throw unexpected(CODE, 'parts that are not themselves compound', 'compound');
    return readStatement(item);
  });
  return { format: 'compound', parts };
}
