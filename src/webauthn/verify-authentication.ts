import { expectObject, readBytesArgument } from './arguments.ts';
import {
  type AuthenticatorData,
  checkAuthenticatorData,
  parseAuthenticatorData,
} from './authenticator-data.ts';
import { expectEnd } from './cbor.ts';
import { checkClientData } from './client-data.ts';
import { importCoseKey, readCoseKey } from './cose-key.ts';
import { sha256, type VerificationKey } from './crypto.ts';
import { concatBytes, equalBytes, toBase64Url } from './encoding.ts';
import { unexpected, WebAuthnError } from './errors.ts';
import { readDescriptors } from './options.ts';
import { type Envelope, readBytes, readEnvelope, readOptionalBytes } from './response.ts';
import { type Settings, userVerificationFor } from './settings.ts';
import type {
  AuthenticationResult,
  AuthenticationWarning,
  CredentialRecord,
  CredentialReference,
  UserVerification,
} from './types.ts';

/** Without `backupEligible`, a credential is judged as device-bound. */
export type StoredCredential = Pick<CredentialRecord, 'id' | 'publicKey' | 'counter'> &
  Partial<CredentialRecord>;

export interface AuthenticationExpectations {
  challenge: string;
  credential: StoredCredential;
  /** The handle of the account that owns `credential`. A response that names another is refused. */
  userHandle?: string;
  /** The list that the options gave, if any. */
  allowCredentials?: readonly CredentialReference[];
  /** Repeat it here if the options asked for another level than the relying party's own. */
  userVerification?: UserVerification;
}

/** WebAuthn Level 3, section 7.2, in its order. */
export async function verifyAuthentication(
  settings: Settings,
  response: unknown,
  expected: AuthenticationExpectations,
): Promise<AuthenticationResult> {
  expectObject(expected, 'the second argument');
  const challenge = readBytesArgument(expected.challenge, 'challenge');
  const key = importStoredKey(expected.credential);
  const envelope = readEnvelope(response);
  checkIdentity(envelope, expected);
  checkClientData(envelope.clientData, settings, { type: 'webauthn.get', challenge });

  const authenticatorData = readBytes(envelope.fields.authenticatorData, 'response.authenticatorData');
  const signature = readBytes(envelope.fields.signature, 'response.signature');
  const data = parseAuthenticatorData(authenticatorData);
  checkAuthenticatorData(data, settings, {
    presence: true,
    verification: userVerificationFor(settings, expected.userVerification) === 'required',
  });
  const backupWarnings = judgeBackupEligibility(data, expected.credential, settings);

  if (!(await key.verify(concatBytes(authenticatorData, sha256(envelope.clientDataBytes)), signature))) {
    throw new WebAuthnError(
      'invalid_signature',
      "Expected a signature by this credential's key, but got another.",
    );
  }
  const warnings = [...backupWarnings, ...judgeCounter(data, expected.credential)];
  const { counter, userVerified, backupEligible, backedUp } = data;
  return { counter, userVerified, backupEligible, backedUp, warnings };
}

function importStoredKey(credential: StoredCredential): VerificationKey {
  expectObject(credential, 'credential');
  if (!Number.isInteger(credential.counter) || credential.counter < 0) {
    throw unexpected(
      'invalid_argument',
      'credential.counter to be a whole number, 0 or more',
      credential.counter,
    );
  }
  const [key, rest] = readCoseKey(readBytesArgument(credential.publicKey, 'credential.publicKey'));
  expectEnd(rest, 'the public key', 'invalid_public_key');
  return importCoseKey(key);
}

function checkIdentity({ credentialId, fields }: Envelope, expected: AuthenticationExpectations): void {
  if (!credentialId) throw unexpected('malformed_response', 'the id of the credential', credentialId);
  const id = toBase64Url(credentialId);
  const allowed = readDescriptors(expected.allowCredentials, 'allowCredentials');
  if (allowed.length > 0 && !allowed.some((descriptor) => descriptor.id === id)) {
    throw unexpected('credential_not_allowed', 'a credential that is in allowCredentials', id);
  }
  if (!equalBytes(credentialId, readBytesArgument(expected.credential.id, 'credential.id'))) {
    throw unexpected('credential_id_mismatch', "the stored credential's id", id);
  }
  const userHandle = readOptionalBytes(fields.userHandle, 'response.userHandle');
  if (!userHandle || expected.userHandle === undefined) return;
  if (!equalBytes(userHandle, readBytesArgument(expected.userHandle, 'userHandle'))) {
    throw unexpected('user_handle_mismatch', "the user handle of the credential's owner", fields.userHandle);
  }
}

// The flag is meant to be fixed, but password managers have changed it in an update.
function judgeBackupEligibility(
  { backupEligible }: AuthenticatorData,
  stored: StoredCredential,
  settings: Settings,
): AuthenticationWarning[] {
  if (backupEligible === Boolean(stored.backupEligible ?? backupEligible)) return [];
  if (!settings.strictBackupEligibility) return ['backup_eligibility_changed'];
  throw unexpected(
    'backup_eligibility_changed',
    `the backup-eligible flag to stay ${!backupEligible}`,
    backupEligible,
  );
}

// Copies of a synced passkey count on their own. The stored flag decides, since a clone can claim any flag.
function judgeCounter({ counter }: AuthenticatorData, stored: StoredCredential): AuthenticationWarning[] {
  if (counter > stored.counter || (counter === 0 && stored.counter === 0)) return [];
  if (stored.backupEligible) return ['counter_not_increased'];
  throw unexpected('counter_not_increased', `a signature counter above ${stored.counter}`, counter);
}
