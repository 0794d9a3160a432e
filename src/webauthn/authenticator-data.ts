import { type CborMap, expectEnd, readCborMap } from './cbor.ts';
import { type CoseKey, readCoseKey } from './cose-key.ts';
import { equalBytes, readBigEndian, toHex, withUuidDashes } from './encoding.ts';
import { quote, unexpected, WebAuthnError } from './errors.ts';

export const NO_AAGUID = '00000000-0000-0000-0000-000000000000';
export const FLAGS = {
  userPresent: 0x01,
  userVerified: 0x04,
  backupEligible: 0x08,
  backedUp: 0x10,
  hasCredential: 0x40,
  hasExtensions: 0x80,
} as const;

const CODE = 'malformed_authenticator_data';
export const OFFSETS = { flags: 32, counter: 33, aaguid: 37, credentialIdLength: 53, credentialId: 55 };

export interface AttestedCredential {
  aaguid: Uint8Array;
  id: Uint8Array;
  publicKey: CoseKey;
}

export interface AuthenticatorData {
  rpIdHash: Uint8Array;
  userPresent: boolean;
  userVerified: boolean;
  backupEligible: boolean;
  backedUp: boolean;
  counter: number;
  credential?: AttestedCredential;
  extensions?: CborMap;
}

/** The RP ID, or the AppID of a credential from the U2F API. */
export interface Scope {
  id: string;
  idHash: Uint8Array;
}

export function parseAuthenticatorData(bytes: Uint8Array): AuthenticatorData {
  const { rpIdHash, flags, counter, rest: afterHeader } = readHeader(bytes);
  const has = (flag: number): boolean => (flags & flag) !== 0;
  const [credential, rest] = has(FLAGS.hasCredential) ? readCredential(bytes) : [undefined, afterHeader];
  if (!has(FLAGS.hasExtensions)) expectEnd(rest, 'the authenticator data', CODE);
  return {
    rpIdHash,
    userPresent: has(FLAGS.userPresent),
    userVerified: has(FLAGS.userVerified),
    backupEligible: has(FLAGS.backupEligible),
    backedUp: has(FLAGS.backedUp),
    counter,
    credential,
    extensions: has(FLAGS.hasExtensions)
      ? readCborMap(rest, 'the extension outputs', CODE, 'drop')
      : undefined,
  };
}

export function readHeader(bytes: Uint8Array): {
  rpIdHash: Uint8Array;
  flags: number;
  counter: number;
  rest: Uint8Array;
} {
  if (bytes.length < OFFSETS.aaguid) throw unexpected(CODE, 'authenticator data of 37 bytes or more', bytes);
  return {
    rpIdHash: bytes.subarray(0, OFFSETS.flags),
    flags: readBigEndian(bytes, OFFSETS.flags, OFFSETS.counter),
    counter: readBigEndian(bytes, OFFSETS.counter, OFFSETS.aaguid),
    rest: bytes.subarray(OFFSETS.aaguid),
  };
}

export function readCredential(bytes: Uint8Array): [credential: AttestedCredential, rest: Uint8Array] {
  const idLength = readBigEndian(bytes, OFFSETS.credentialIdLength, OFFSETS.credentialId);
  const keyOffset = OFFSETS.credentialId + idLength;
  if (idLength === 0 || keyOffset >= bytes.length) {
    throw unexpected(CODE, 'authenticator data that holds a credential id and a public key', bytes);
  }
  const [publicKey, rest] = readCoseKey(bytes.subarray(keyOffset));
  const aaguid = bytes.subarray(OFFSETS.aaguid, OFFSETS.credentialIdLength);
  return [{ aaguid, id: bytes.subarray(OFFSETS.credentialId, keyOffset), publicKey }, rest];
}

/** The checks that both ceremonies share, in the specification's order. */
export function checkAuthenticatorData(
  data: AuthenticatorData,
  scope: Scope,
  required: { presence: boolean; verification: boolean },
): void {
  if (!equalBytes(data.rpIdHash, scope.idHash)) {
    throw unexpected('rp_id_mismatch', `the hash of the RP ID ${quote(scope.id)}`, toHex(data.rpIdHash));
  }
  if (required.presence && !data.userPresent) {
    throw new WebAuthnError('user_not_present', 'Expected the user-present flag, but it is not set.');
  }
  if (required.verification && !data.userVerified) {
    throw new WebAuthnError(
      'user_not_verified',
      'Expected the user to be verified by a PIN or biometrics, but the authenticator did not do that.',
    );
  }
  if (data.backedUp && !data.backupEligible) {
    throw new WebAuthnError(
      'invalid_backup_flags',
      'Expected a backed-up credential to be backup-eligible, but that flag is not set.',
    );
  }
}

/** In UUID layout, whether or not the bytes make a valid UUID. */
export function formatAaguid(aaguid: Uint8Array): string {
  return withUuidDashes(toHex(aaguid));
}
