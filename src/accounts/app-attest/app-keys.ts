// Enrolling and dropping the App Attest keys of iOS apps.
import { createHash } from 'node:crypto';
import { ApiError, invalidField } from '../../api/errors.ts';
import { nowSeconds } from '../../base/time.ts';
import { readBase64Url } from '../../webauthn/encoding.ts';
import { type AppAttestation, type AppAttestationResult, WebAuthnError } from '../../webauthn/index.ts';
import type { Accounts } from '../accounts.ts';
import { Ceremony } from '../ceremonies/ceremony.ts';
import { saveChallenge } from '../ceremonies/challenges.ts';
import { notFoundInAccount, refusedResponse } from '../refusals.ts';
import type { AppKey, AppKeyEnrolment } from '../schemas/app-attest.ts';
import { newToken } from '../secrets.ts';
import { type EventFacts, logEvent } from '../security-log.ts';
import { changeAccount, type KnownCaller } from '../sessions/callers.ts';
import { leastRecentlyUsed } from '../sessions/last-use.ts';
import type { AppKeyRecord } from '../store/records.ts';
import { DuplicateRecordError, type Records } from '../store/store.ts';

export const MAX_APP_KEYS = 20;
// Apple's receipts have about 4 KB. Nothing in an attestation signs the receipt, so a client could send any bytes.
const MAX_RECEIPT_BYTES = 16_384;

/** The `clientDataHash` that an app passes to Apple's App Attest service for a given text. */
export function clientDataHashOf(text: string): string {
  return createHash('sha256').update(text).digest('base64url');
}

/** Normalises a key id to base64url. Apple gives it in base64, and apps send either form. */
export function readKeyId(keyId: unknown): string {
  try {
    return readBase64Url(keyId, 'keyId', 'malformed_response');
  } catch (error) {
    throw refusedResponse(error as WebAuthnError);
  }
}

export async function beginAppAttest(
  accounts: Accounts,
  { session }: KnownCaller,
): Promise<{ challenge: string }> {
  if (accounts.appAttest.size === 0) throw new ApiError(403, 'app_attest_off', 'This site has no iOS app.');
  const challenge = newToken();
  await saveChallenge(accounts, session, challenge, 'appAttest');
  return { challenge };
}

export async function listAppKeys(records: Records, userId: number): Promise<AppKey[]> {
  return (await records.find('appKeys', { userId })).map(toAppKey);
}

export function enrolAppKey(
  accounts: Accounts,
  caller: KnownCaller,
  input: AppKeyEnrolment,
): Promise<AppKey> {
  const ceremony = new Ceremony(accounts, 'app_key_added', caller);
  return ceremony.run(async () => {
    const keyId = readKeyId(input.keyId);
    await ceremony.open(caller.session, input.challenge, 'appAttest');
    const clientDataHash = clientDataHashOf(input.challenge);
    const verified = await verifyForAnyApp(accounts, {
      attestation: input.attestation,
      keyId,
      clientDataHash,
    });
    if (Buffer.byteLength(verified.receipt, 'base64url') > MAX_RECEIPT_BYTES)
      throw invalidField('attestation', `have a receipt of at most ${MAX_RECEIPT_BYTES} bytes`);
    return changeAccount(accounts.store, caller, async (records, { id: userId }) => {
      await ceremony.spend(records);
      await evictIfFull(records, caller);
      const key = {
        ...verified,
        userId,
        keyId,
        counter: 0,
        device: caller.device,
        createdAt: nowSeconds(),
        lastUsedAt: null,
      };
      const id = await records.insert('appKeys', key).catch((error) => {
        if (!(error instanceof DuplicateRecordError)) throw error;
        throw new ApiError(409, 'credential_exists', 'This key is already enrolled.');
      });
      await ceremony.succeed(records, asSubject(key));
      return toAppKey({ ...key, id });
    });
  });
}

/** @param keyId The key to delete. Without it, all of the account's keys are deleted. */
export function dropAppKeys(
  { store }: Accounts,
  caller: KnownCaller,
  keyId: string | undefined,
): Promise<void> {
  const which = keyId === undefined ? {} : { keyId: readKeyId(keyId) };
  return changeAccount(store, caller, async (records, { id: userId }) => {
    const keys = await records.find('appKeys', { userId, ...which });
    if (keys.length === 0 && keyId !== undefined) throw notFoundInAccount('app key', 'app_key_not_found');
    for (const key of keys) await dropKey(records, caller, key);
  });
}

// An attestation holds only a hash of its app's id, so each configured app is tried in turn.
async function verifyForAnyApp(
  { appAttest }: Accounts,
  attestation: AppAttestation,
): Promise<{ appId: string } & Pick<AppAttestationResult, 'publicKey' | 'environment' | 'receipt'>> {
  for (const [appId, verifier] of appAttest) {
    try {
      const { publicKey, environment, receipt } = await verifier.verifyAttestation(attestation);
      return { appId, publicKey, environment, receipt };
    } catch (error) {
      if (!(error instanceof WebAuthnError && error.code === 'app_id_mismatch')) throw error;
    }
  }
  throw new ApiError(401, 'app_id_mismatch', "This key belongs to none of this site's iOS apps.");
}

// Each reinstall of an app makes a new key and abandons the old one, so a full account drops its least recently used
// key instead of refusing the new one.
async function evictIfFull(records: Records, caller: KnownCaller): Promise<void> {
  const keys = await records.find('appKeys', { userId: caller.session.userId });
  if (keys.length < MAX_APP_KEYS) return;
  await dropKey(records, caller, leastRecentlyUsed(keys), 'too_many_keys');
}

async function dropKey(
  records: Records,
  caller: KnownCaller,
  key: AppKeyRecord,
  reason: string | null = null,
): Promise<void> {
  await records.delete('appKeys', { id: key.id });
  await logEvent(records, 'app_key_removed', caller, { ...asSubject(key), reason });
}

function asSubject({ device, appId, createdAt }: Omit<AppKeyRecord, 'id'>): EventFacts {
  return { subjectName: device ?? appId, subjectCreatedAt: createdAt };
}

function toAppKey({ keyId, appId, environment = null, device, createdAt, lastUsedAt }: AppKeyRecord): AppKey {
  return { keyId, appId, environment, device, dateCreated: createdAt, dateLastUsed: lastUsedAt };
}
