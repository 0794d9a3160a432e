import assert from 'node:assert/strict';
import { randomBytes } from 'node:crypto';
import type { Collection, Collections } from '../records.ts';
import type { NewRecord, Records } from '../store.ts';

/** Above 2^32, as times in milliseconds are. */
const LARGE = 4_102_444_800_000;
const TEXT = 'Zoë 李 🙂 \u202eright "to" \\left\' $set.x ';

export const bytes = (length: number): string => randomBytes(length).toString('base64url');
const word = (): string => randomBytes(12).toString('hex');

// Every sample has fresh random keys, so the cases need no empty store and cannot see each other's records.
const SAMPLES: { [C in Collection]: (userId: number) => NewRecord<C> } = {
  users: () => ({
    username: `U${word()}`,
    usernameKey: word(),
    name: TEXT,
    handle: bytes(64),
    createdAt: LARGE,
    updatedAt: 2,
    lastSignInAt: null,
    deletedAt: null,
  }),
  passkeys: (userId) => ({
    userId,
    credentialId: bytes(1023),
    publicKey: bytes(4096),
    algorithm: -257,
    counter: 2 ** 32 - 1,
    transports: ['usb', TEXT],
    aaguid: 'ffffffff-ffff-ffff-ffff-ffffffffffff',
    attestationFormat: 'none',
    attestationType: 'none',
    attachment: null,
    backupEligible: true,
    backedUp: false,
    name: TEXT,
    createdAt: 1,
    updatedAt: 2,
    lastUsedAt: null,
  }),
  challenges: () => ({
    lookupHash: bytes(32),
    ceremony: 'registration',
    username: '007',
    name: TEXT,
    userHandle: bytes(32),
    inviteId: null,
    issuedAtMs: LARGE,
    expiresAt: LARGE,
  }),
  sessions: (userId) => ({
    tokenHash: bytes(32),
    userId,
    passkeyId: null,
    device: null,
    createdAt: 1,
    verifiedAt: 0,
    lastUsedAt: null,
    expiresAt: LARGE,
  }),
  endedSessions: () => ({ tokenHash: bytes(32), reason: 'passkey_removed', expiresAt: LARGE }),
  recoveryCodes: (userId) => ({ userId, codeHash: bytes(32), createdAt: 1, expiresAt: null }),
  recoveryGuesses: () => ({ usernameKey: word(), expiresAt: LARGE }),
  invites: () => ({ codeHash: bytes(32), usesLeft: 1, expiresAt: LARGE }),
  appKeys: (userId) => ({
    userId,
    keyId: bytes(32),
    appId: 'ABCDE12345.com.example',
    publicKey: bytes(91),
    counter: 0,
    device: TEXT,
    createdAt: 1,
    lastUsedAt: 2,
  }),
  securityEvents: (userId) => ({
    createdAt: LARGE,
    userId,
    type: 'sign_in',
    outcome: 'success',
    reason: '',
    sessionId: null,
    device: null,
    passkeyId: 1,
    aaguid: null,
    provider: TEXT,
    attachment: 'platform',
    backedUp: null,
    userVerified: false,
    durationMs: 0,
  }),
  settings: () => ({ name: word(), value: bytes(45_000) }),
};

export function sample<C extends Collection>(
  collection: C,
  userId = 0,
  changes: Partial<NewRecord<C>> = {},
): NewRecord<C> {
  return { ...SAMPLES[collection](userId), ...changes };
}

/** Inserts a sample, and returns the record that `find` should then return. */
export async function add<C extends Collection>(
  records: Records,
  collection: C,
  userId = 0,
  changes: Partial<NewRecord<C>> = {},
): Promise<Collections[C]> {
  const record = sample(collection, userId, changes);
  const given = { ...record };
  const id = await records.insert(collection, given);
  assert.deepEqual(given, record, 'insert leaves its argument as it is');
  return (id === 0 ? record : { ...record, id }) as Collections[C];
}
