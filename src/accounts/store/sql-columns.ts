// How a record's fields are stored in a row's columns.
import type { Collection, Collections } from './records.ts';

export type Row = Record<string, unknown>;

// These are stored as bytes, so that no collation can take two of them for the same. Each has its record's encoding.
export const BINARY = new Map<string, BufferEncoding>([
  ['handle', 'base64url'],
  ['userHandle', 'base64url'],
  ['credentialId', 'base64url'],
  ['keyId', 'base64url'],
  ['publicKey', 'base64url'],
  ['receipt', 'base64url'],
  ['lookupHash', 'base64url'],
  ['tokenHash', 'base64url'],
  ['codeHash', 'base64url'],
  ['externalId', 'utf8'],
]);
const FLAGS = new Set([
  'backupEligible',
  'backedUp',
  'userVerified',
  'uvInitialized',
  'discoverable',
  'shared',
  'inStudy',
]);
// A record that was stored without one of these comes back without it.
const OPTIONAL = new Set([
  'suspendedAt',
  'externalId',
  'uvInitialized',
  'discoverable',
  'environment',
  'receipt',
  'subjectName',
  'subjectFormerName',
  'subjectCreatedAt',
  'endedSessionId',
  'shared',
  'inStudy',
]);

export function toRow(record: object): Row {
  const row: Row = {};
  for (const [field, value] of Object.entries(record))
    if (value !== undefined) row[toColumn(field)] = toStored(field, value);
  return row;
}

export function toRecord<C extends Collection>(row: Row): Collections[C] {
  const record: Row = {};
  for (const column in row) {
    const field = toField(column);
    if (row[column] !== null || !OPTIONAL.has(field)) record[field] = fromStored(field, row[column]);
  }
  return record as unknown as Collections[C];
}

export function toStored(field: string, value: unknown): unknown {
  if (typeof value === 'string' && BINARY.has(field)) return Buffer.from(value, BINARY.get(field));
  if (typeof value === 'boolean') return Number(value);
  return Array.isArray(value) ? JSON.stringify(value) : value;
}

export function fromStored(field: string, value: unknown): unknown {
  if (value === null) return null;
  if (BINARY.has(field)) return (value as Buffer).toString(BINARY.get(field));
  if (FLAGS.has(field)) return value === 1;
  return field === 'transports' ? JSON.parse(String(value)) : value;
}

function remembering(rename: (name: string) => string): (name: string) => string {
  const known = new Map<string, string>();
  return (name) => known.get(name) ?? String(known.set(name, rename(name)).get(name));
}

export const toColumn = remembering((field) =>
  field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`),
);
const toField = remembering((column) =>
  column.replace(/_(.)/g, (_match, letter: string) => letter.toUpperCase()),
);
