import type { Attestation, Statement } from '../attestation/attestation-object.ts';
import { readBytesMember } from '../attestation/statement.ts';
import { readCertifyInfo, readPublicArea } from '../attestation/tpm-structures.ts';
import type { CborMap } from '../cbor.ts';
import { toJwk } from '../crypto/public-key.ts';
import { unexpected } from '../errors.ts';
import { parseJws } from '../jws.ts';
import { MAX_CHAIN_LENGTH, parseCertificate } from '../x509/certificate.ts';
import { decodeCertificate } from './certificate.ts';
import type { Problems } from './problems.ts';
import type { DecodedAttestation, DecodedCertificate } from './types.ts';
import { toMembers, toValue } from './values.ts';

export function decodeAttestation(attestation: Attestation, problems: Problems): DecodedAttestation {
  if (!('parts' in attestation)) return decodeStatement(attestation, problems);
  const parts = attestation.parts.map((part) => decodeStatement(part, problems));
  return { format: attestation.format, statement: {}, certificates: [], parts };
}

function decodeStatement({ format, statement }: Statement, problems: Problems): DecodedAttestation {
  return {
    format,
    statement: toMembers([...statement].filter(([name]) => name !== 'x5c')),
    certificates: problems.attempt(() => decodeChain(statement.get('x5c') ?? [], problems)) ?? [],
    ...(format === 'tpm' && decodeTpm(statement, problems)),
    ...(format === 'android-safetynet' && problems.attempt(() => decodeSafetyNet(statement, problems))),
  };
}

function decodeChain(x5c: unknown, problems: Problems): DecodedCertificate[] {
  if (!Array.isArray(x5c) || x5c.length > MAX_CHAIN_LENGTH) {
    throw unexpected('malformed_attestation', `x5c to list at most ${MAX_CHAIN_LENGTH} certificates`, x5c);
  }
  return x5c.flatMap((der) => problems.attempt(() => decodeCertificate(parseCertificate(der))) ?? []);
}

function decodeTpm(statement: CborMap, problems: Problems): Partial<DecodedAttestation> {
  const area = problems.attempt(() => readPublicArea(readBytesMember(statement, 'pubArea')));
  const certInfo = problems.attempt(() => readCertifyInfo(readBytesMember(statement, 'certInfo')));
  return {
    contents: toValue({ pubArea: area && { nameAlg: area.nameHash, key: toJwk(area.key) }, certInfo }),
  };
}

function decodeSafetyNet(statement: CborMap, problems: Problems): Partial<DecodedAttestation> {
  const text = new TextDecoder().decode(readBytesMember(statement, 'response'));
  const { chain, readPayload } = parseJws(text, 'the SafetyNet response', 'malformed_attestation');
  return {
    certificates: chain.map(decodeCertificate),
    contents: problems.attempt(() => toValue(readPayload())),
  };
}
