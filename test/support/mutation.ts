import { decode } from 'cborg';
import fc from 'fast-check';
import { SUPPORTED_ALGORITHM_IDS } from '../../src/webauthn/index.ts';
import { CERTIFIED_FORMATS, keyPairOf, middle, registers, root, signsIn } from '../cases/make.ts';
import { toBytes, toText, withFields } from './ceremonies.ts';

const seed = Number(process.env.MUTATION_SEED ?? 11);
const numRuns = Number(process.env.MUTATION_RUNS ?? 200);

/** Valid ceremonies in which a signature or a root vouches for the response. */
export const SUBJECTS = [
  ...SUPPORTED_ALGORITHM_IDS.map((algorithm) => signsIn(`a sign-in with ${algorithm}`, keyPairOf(algorithm))),
  registers('self', 'self'),
  ...[...CERTIFIED_FORMATS, 'compound'].map((format) =>
    registers(format, format, undefined, {
      device: { ...(format === 'fido-u2f' ? { aaguid: undefined } : { authority: middle }) },
      policy: { requireTrusted: true },
      edit: format === 'android-key' ? ({ x5c }) => x5c.push(root.der) : undefined,
    }),
  ),
];

const FIELDS = {
  register: ['clientDataJSON', ...Array(7).fill('attestationObject')],
  authenticate: ['clientDataJSON', 'authenticatorData', 'signature'],
};
const CHANGES = {
  flip: (bytes, at, bits) => bytes.with(at, bytes[at] ^ bits),
  insert: (bytes, at, bits) => Buffer.concat([bytes.subarray(0, at), Buffer.of(bits), bytes.subarray(at)]),
  remove: (bytes, at) => Buffer.concat([bytes.subarray(0, at), bytes.subarray(at + 1)]),
  cut: (bytes, at) => bytes.subarray(0, at),
};

/** Copies of a case, each with one change. Half of the flips are of a single bit, which more often still parses. */
export function mutantsOf(subject) {
  const change = fc.record({
    field: fc.constantFrom(...FIELDS[subject.step]),
    kind: fc.constantFrom(...Array(9).fill('flip'), 'insert', 'remove', 'cut'),
    position: fc.nat(),
    bits: fc.oneof(
      fc.integer({ min: 1, max: 255 }),
      fc.nat(7).map((bit) => 1 << bit),
    ),
  });
  return fc.sample(change, { seed, numRuns, unbiased: true }).map(({ field, kind, position, bits }) => {
    const bytes = toBytes(subject.response.response[field]);
    const at = position % bytes.length;
    const response = withFields(subject.response, { [field]: toText(CHANGES[kind](bytes, at, bits)) });
    const part = field === 'attestationObject' ? partAt(bytes, at) : field;
    return { ...subject, response, part, label: `${subject.name}: ${kind} ${bits} at ${at}, in ${part}` };
  });
}

/** Names the part of an attestation object that holds a byte. */
function partAt(bytes, at) {
  const { fmt, attStmt, authData } = decode(bytes);
  const statements = fmt === 'compound' ? attStmt.map((part) => part.attStmt) : [attStmt];
  const parts = [
    ...(fmt === 'fido-u2f' ? u2fParts(authData) : [['authData', authData]]),
    ...statements
      .flatMap(Object.entries)
      .flatMap(([name, value]) => (name === 'x5c' ? value.flatMap(certificateParts) : [[name, value]])),
  ];
  const holds = ([, value]) => {
    const start = value instanceof Uint8Array ? bytes.lastIndexOf(value, at) : -1;
    return start >= 0 && at < start + value.length;
  };
  return parts.find(holds)?.[0] ?? 'framing';
}

function certificateParts(der) {
  const bodyEnd = 8 + Buffer.from(der).readUInt16BE(6);
  return [
    ['certificate body', der.subarray(4, bodyEnd)],
    ['certificate signature', der.subarray(-32)],
    ['certificate wrapping', der],
  ];
}

// U2F signs the RP ID's hash, the credential id and the point, and nothing else of the authenticator data.
function u2fParts(authData) {
  const signed = [[0, 32], [55, 87], [-67, -35], [-32]].map((range) => [
    'authData',
    authData.subarray(...range),
  ]);
  return [...signed, ['unsigned U2F data', authData]];
}
