// What signing in and a fresh check share.
import { missingField } from '../api/errors.ts';
import { nowSeconds } from '../api/time.ts';
import type {
  AuthenticationResult,
  CredentialReference,
  PublicKeyCredentialRequestOptionsJSON,
  WebAuthnError,
} from '../webauthn/index.ts';
import type { Accounts } from './accounts.ts';
import type { Ceremony } from './ceremony.ts';
import { CHALLENGE_TIMEOUT_MS } from './challenges.ts';
import { unknownCredential } from './refusals.ts';
import { factsOf } from './security-log.ts';
import type { PasskeyRecord, UserRecord } from './store/records.ts';
import type { Records, StoreTransaction } from './store/store.ts';

interface Steps<T> {
  /** Throws unless this account's passkeys may answer. */
  admit(owner: UserRecord): void;
  /** Runs under the owner's lock, with the challenge spent and the passkey's use stored. */
  commit(transaction: StoreTransaction, passkey: PasskeyRecord, owner: UserRecord): Promise<T>;
}

export async function credentialsOf(records: Records, userId: number): Promise<CredentialReference[]> {
  const passkeys = await records.find('passkeys', { userId });
  return passkeys.map(({ credentialId, transports }) => ({ id: credentialId, transports }));
}

export function requestOptions(
  { relyingParty, settings }: Accounts,
  allowCredentials: CredentialReference[],
): PublicKeyCredentialRequestOptionsJSON {
  return relyingParty.authenticationOptions({
    allowCredentials,
    timeout: CHALLENGE_TIMEOUT_MS,
    hints: settings.hints,
  });
}

export async function authenticate<T>(
  accounts: Accounts,
  ceremony: Ceremony,
  response: unknown,
  { challenge, credentialId }: { challenge: string; credentialId: string | undefined },
  steps: Steps<T>,
): Promise<T> {
  if (credentialId === undefined) throw missingField('id');
  const { store, relyingParty, log } = accounts;
  // If another sign-in moves the counter meanwhile, this one is judged again by the new value.
  while (true) {
    const [passkey] = await store.find('passkeys', { credentialId });
    const [owner] = passkey ? await store.find('users', { id: passkey.userId }) : [];
    if (!passkey || owner?.deletedAt !== null) throw unknownCredential();
    steps.admit(owner);
    // How it was reached this time, which the ceremony knows, can differ from how it was made.
    const { attachment: _asRegistered, ...facts } = factsOf(passkey, accounts.metadata);
    ceremony.learn({ ...facts, userId: owner.id });

    const subject = { username: owner.username, passkeyId: passkey.id };
    const expected = { challenge, credential: { ...passkey, id: credentialId }, userHandle: owner.handle };
    const result = await relyingParty
      .verifyAuthentication(response, expected)
      .catch((error: WebAuthnError) => {
        log.warn({ ...subject, code: error.code }, 'sign-in refused');
        throw error;
      });
    const { backedUp, userVerified, warnings } = result;
    ceremony.learn({ backedUp, userVerified, reason: warnings.join(' ') || null });

    const committed = await store.transaction(async (transaction) => {
      await transaction.lockUser(owner.id);
      const [current] = await transaction.find('passkeys', { id: passkey.id });
      if (current?.counter !== passkey.counter) return undefined;
      await ceremony.spend(transaction);
      await storeUse(transaction, current, result);
      return { answer: await steps.commit(transaction, passkey, owner) };
    });
    if (!committed) continue;
    if (warnings.length > 0) log.warn({ ...subject, warnings }, 'signed in with warnings');
    return committed.answer;
  }
}

async function storeUse(
  records: Records,
  passkey: PasskeyRecord,
  { counter, backupEligible, backedUp }: AuthenticationResult,
): Promise<void> {
  const now = nowSeconds();
  const hasChanged = backupEligible !== passkey.backupEligible || backedUp !== passkey.backedUp;
  await records.update(
    'passkeys',
    { id: passkey.id },
    {
      counter: Math.max(counter, passkey.counter),
      backupEligible,
      backedUp,
      lastUsedAt: now,
      updatedAt: hasChanged ? now : passkey.updatedAt,
    },
  );
}
