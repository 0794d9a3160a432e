import { type CborMap, readCborMap } from '../cbor.ts';
import { unexpected } from '../errors.ts';

const CODE = 'malformed_attestation';

export interface AttestationObject {
  format: string;
  statement: CborMap;
  authenticatorData: Uint8Array;
}

export function readAttestationObject(bytes: Uint8Array): AttestationObject {
  const members = readCborMap(bytes, 'the attestation object', CODE);
  const format = members.get('fmt');
  const statement = members.get('attStmt');
  const authenticatorData = members.get('authData');
  if (typeof format !== 'string') throw unexpected(CODE, 'fmt to be text', format);
  if (!(statement instanceof Map)) throw unexpected(CODE, 'attStmt to be a map', statement);
  if (!(authenticatorData instanceof Uint8Array))
    throw unexpected(CODE, 'authData to be bytes', authenticatorData);
  return { format, statement, authenticatorData };
}
