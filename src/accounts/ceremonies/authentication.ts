// Verifies a passkey's assertion and records its use. Shared by signing in, reauthenticating and signing a text.
import { missingField } from '../../api/errors.ts';
import { nowSeconds } from '../../base/time.ts';
import type {
  AuthenticationOptionsInput,
  AuthenticationResult,
  CredentialReference,
  PublicKeyCredentialRequestOptionsJSON,
  UserVerification,
  WebAuthnError,
} from '../../webauthn/index.ts';
import type { Accounts } from '../accounts.ts';
import { cannotVerifyUser, canVerifyUser } from '../passkeys/user-verification.ts';
import { unknownCredential } from '../refusals.ts';
import { factsOf } from '../security-log.ts';
import type { PasskeyRecord, UserRecord } from '../store/records.ts';
import type { Records, StoreTransaction } from '../store/store.ts';
import { accountSuspended } from '../users/suspension.ts';
import type { Ceremony } from './ceremony.ts';
import { accountsFor } from './study-hooks.ts';

/** The `attestationFormat` of an imported passkey. Its backup flags are unknown until its first use. */
export const IMPORTED_FORMAT = 'imported';

/** As `IMPORTED_FORMAT`, for a passkey from another library. Those make up a user handle for each, and seldom keep it. */
export const OTHER_LIBRARY_FORMAT = 'other-library';

interface AuthenticationSteps<T> {
  /** Throws unless the passkey's owner is an account that may answer this challenge. */
  checkOwner(owner: UserRecord): void;
  /**
   * Runs in the transaction that holds the owner's lock, after the challenge is deleted and the passkey's use is
   * stored.
   */
  commit(transaction: StoreTransaction, assertion: Assertion): Promise<T>;
  /** `commit` calls no hook, and changes only what the owner's lock covers. So it may share a commit with others. */
  isPlain?: boolean;
}

/** What one kind of ceremony asks for in place of the site's settings. */
type Demands = Pick<AuthenticationOptionsInput, 'userVerification' | 'extensions'>;

export const toReference = ({ credentialId, transports }: PasskeyRecord): CredentialReference => ({
  id: credentialId,
  transports,
});

export async function credentialsOf(records: Records, userId: number): Promise<CredentialReference[]> {
  return (await records.find('passkeys', { userId })).map(toReference);
}

export function requestOptions(
  { relyingParty, settings }: Accounts,
  allowCredentials: CredentialReference[],
  more: Demands & { challenge?: string } = {},
): PublicKeyCredentialRequestOptionsJSON {
  return relyingParty.authenticationOptions({
    allowCredentials,
    timeout: settings.ceremonyTimeoutSeconds * 1000,
    hints: settings.hints,
    userVerification: settings.userVerification,
    extensions: settings.authenticationExtensions,
    ...more,
  });
}

interface ExpectedAssertion extends Demands {
  challenge: string;
  credentialId: string | undefined;
}

export interface Assertion {
  passkey: PasskeyRecord;
  owner: UserRecord;
  result: AuthenticationResult;
  /** What it was held to. */
  userVerification: UserVerification;
}

/**
 * Only verifies, and writes nothing. A caller that goes on to write must check under the account's lock that the
 * passkey has not been removed, and that its counter has not changed.
 */
export async function verifyAssertion(
  accounts: Accounts,
  ceremony: Ceremony,
  response: unknown,
  { credentialId, ...expected }: ExpectedAssertion,
  checkOwner: AuthenticationSteps<unknown>['checkOwner'],
): Promise<Assertion> {
  const { store, relyingParty, metadata, settings } = accounts;
  if (credentialId === undefined) throw missingField('id');
  const [passkey] = await store.find('passkeys', { credentialId });
  const [owner] = passkey ? await store.find('users', { id: passkey.userId }) : [];
  if (!passkey || owner?.deletedAt !== null) throw unknownCredential();
  ceremony.findings.owner = owner;
  checkOwner(owner);
  // Leave out the attachment from registration. The log records the one that the client reports for this ceremony,
  // which can differ, as when a phone's passkey is used from a laptop.
  const { attachment: _asRegistered, ...facts } = factsOf(passkey, metadata);
  ceremony.learn({ ...facts, userId: owner.id });

  const hasUnknownHandle = passkey.attestationFormat === OTHER_LIBRARY_FORMAT;
  const isImported = hasUnknownHandle || passkey.attestationFormat === IMPORTED_FORMAT;
  const hasUnknownFlags = isImported && passkey.lastUsedAt === null;
  const credential = {
    ...passkey,
    id: credentialId,
    uvInitialized: canVerifyUser(passkey),
    ...(hasUnknownFlags && { backupEligible: undefined }),
  };
  const verify = (userVerification: UserVerification) =>
    relyingParty.verifyAuthentication(response, {
      credential,
      // The handle is not signed. The credential's id and key alone decide whose passkey this is.
      userHandle: hasUnknownHandle ? undefined : owner.handle,
      extensions: settings.authenticationExtensions,
      ...expected,
      userVerification,
    });
  // A participant's settings apply only once the signature holds. Otherwise the refusal of a forged answer would tell a
  // stranger who takes part.
  const genuine = owner.inStudy ? await verify('discouraged').catch(() => undefined) : undefined;
  if (genuine) {
    ceremony.findings.isGenuine = true;
    ceremony.learn({ userVerified: genuine.userVerified });
  }
  const userVerification =
    expected.userVerification ??
    (await accountsFor(accounts, owner.id, genuine !== undefined)).settings.userVerification;
  const result = await verify(userVerification).catch((error: WebAuthnError) => {
    ceremony.log.warn(
      { username: owner.username, passkeyId: passkey.id, code: error.code },
      'sign-in refused',
    );
    throw error.code === 'user_not_verified' && !canVerifyUser(passkey) ? cannotVerifyUser() : error;
  });
  ceremony.findings.isVerified = true;
  const { backedUp, userVerified, warnings } = result;
  ceremony.learn({ backedUp, userVerified, reason: warnings.join(' ') || null });
  return { passkey, owner, result, userVerification };
}

export async function authenticate<T>(
  accounts: Accounts,
  ceremony: Ceremony,
  response: unknown,
  expected: ExpectedAssertion,
  steps: AuthenticationSteps<T>,
): Promise<T> {
  // If another sign-in changes the passkey's counter before the commit, verify again against the new value.
  while (true) {
    const assertion = await verifyAssertion(accounts, ceremony, response, expected, steps.checkOwner);
    const { passkey, owner, result } = assertion;
    const committed = await accounts.store.transaction(
      async (transaction) => {
        const locked = await transaction.lockUser(owner.id);
        if (locked?.suspendedAt) throw accountSuspended();
        const [current] = await transaction.find('passkeys', { id: passkey.id });
        if (current?.counter !== passkey.counter) return undefined;
        await ceremony.spend(transaction);
        await transaction.update('passkeys', { id: current.id }, usageOf(afterUse(current, result)));
        return { answer: await steps.commit(transaction, { ...assertion, owner: locked ?? owner }) };
      },
      { mayShareCommit: steps.isPlain && !owner.inStudy },
    );
    if (!committed) continue;
    const { warnings } = result;
    if (warnings.length > 0)
      ceremony.log.warn(
        { username: owner.username, passkeyId: passkey.id, warnings },
        'signed in with warnings',
      );
    return committed.answer;
  }
}

export function afterUse(
  passkey: PasskeyRecord,
  { counter, backupEligible, backedUp }: AuthenticationResult,
): PasskeyRecord {
  const now = nowSeconds();
  const hasChanged = backupEligible !== passkey.backupEligible || backedUp !== passkey.backedUp;
  return {
    ...passkey,
    counter: Math.max(counter, passkey.counter),
    backupEligible,
    backedUp,
    lastUsedAt: now,
    updatedAt: hasChanged ? now : passkey.updatedAt,
  };
}

/** The fields of a passkey that a use changes. */
export function usageOf({ counter, backupEligible, backedUp, lastUsedAt, updatedAt }: PasskeyRecord) {
  return { counter, backupEligible, backedUp, lastUsedAt, updatedAt };
}
