import { ApiError, blankField } from '../../api/errors.ts';
import { MAX_NAME_CHARACTERS, readLine } from '../../api/text.ts';
import { nowSeconds } from '../../base/time.ts';
import type {
  AuthenticatorAttachment,
  PublicKeyCredentialCreationOptionsJSON,
} from '../../webauthn/index.ts';
import type { Accounts } from '../accounts.ts';
import { toReference } from '../ceremonies/authentication.ts';
import { Ceremony } from '../ceremonies/ceremony.ts';
import { saveChallenge } from '../ceremonies/challenges.ts';
import { creationOptions, insertPasskey, verifyRegistration } from '../ceremonies/registration.ts';
import { accountsFor, reportAction } from '../ceremonies/study-hooks.ts';
import { notFoundInAccount } from '../refusals.ts';
import type { Passkey, PasskeyList } from '../schemas/passkeys.ts';
import { factsOf, logEvent, passkeyAsSubject } from '../security-log.ts';
import { changeAccount, getUser, type KnownCaller, toUser } from '../sessions/callers.ts';
import { endSessions } from '../sessions/ending.ts';
import { leastRecentlyUsed } from '../sessions/last-use.ts';
import { startSession } from '../sessions/sessions.ts';
import { isSharedToken } from '../sessions/shared.ts';
import type { PasskeyRecord, UserRecord } from '../store/records.ts';
import type { StoreTransaction } from '../store/store.ts';
import { nameOf, providerOf } from './providers.ts';
import { canVerifyUser } from './user-verification.ts';

// Ceremony options list all of an account's passkeys, and Chrome refuses a list of more than 64.
export const MAX_PASSKEYS = 50;

export interface AddingCaller extends KnownCaller {
  isRecovering: boolean;
}

export async function listPasskeys(accounts: Accounts, caller: KnownCaller): Promise<PasskeyList> {
  const { store, settings } = accounts;
  const { id: userId, handle } = await getUser(store, caller);
  const passkeys = await store.find('passkeys', { userId });
  return {
    passkeys: passkeys.map((passkey) => toPasskey(accounts, passkey)),
    rpId: settings.rpId,
    userHandle: handle,
  };
}

export async function beginAddingPasskey(
  accounts: Accounts,
  caller: AddingCaller,
  attachment: AuthenticatorAttachment | undefined,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  const user = await getUser(accounts.store, caller);
  const theirs = await accountsFor(accounts, user.id, user.inStudy);
  const options = await optionsForAnotherPasskey(theirs, user, caller.isRecovering, attachment);
  await saveChallenge(accounts, caller.session, options.challenge, 'passkey');
  return options;
}

export async function optionsForAnotherPasskey(
  accounts: Accounts,
  { id, handle, username, name }: UserRecord,
  isRecovering = false,
  attachment?: AuthenticatorAttachment,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  const held = await accounts.store.find('passkeys', { userId: id });
  if (!isRecovering) checkPasskeyLimit(held.length);
  // A recovery cannot remove a key first, and may be for registering the only one again, now that it has a PIN.
  const excludeCredentials = (isRecovering ? held.filter(canVerifyUser) : held).map(toReference);
  const displayName = (await accounts.hooks.displayNameOf?.(id)) ?? name ?? username;
  const user = { id: handle, name: username, displayName };
  return creationOptions(accounts, await accounts.liveSettings(), { user, excludeCredentials }, attachment);
}

/**
 * Verifies and stores a new passkey. If the caller is recovering the account, this completes the recovery: all of the
 * account's sign-ins end, and `token` belongs to a new, full sign-in made with this passkey.
 */
export function addPasskey(
  accounts: Accounts,
  caller: AddingCaller,
  response: { name?: string },
): Promise<{ passkey: Passkey; token?: string }> {
  const name = readLine('name', response.name, MAX_NAME_CHARACTERS);
  const ceremony = new Ceremony(accounts, 'passkey_added', caller);
  return ceremony.run(async () => {
    const { challenge } = ceremony.inspect(response).clientData;
    await ceremony.open(caller.session, challenge, 'passkey');
    const theirs = await accountsFor(accounts, caller.session.userId, caller.session.inStudy);
    const registration = await verifyRegistration(theirs, ceremony, response, challenge);
    const outcome = await changeAccount(accounts.store, caller, async (records, user) => {
      const userId = user.id;
      ceremony.findings.owner = user;
      await ceremony.spend(records);
      const held = await records.find('passkeys', { userId });
      if (!caller.isRecovering) checkPasskeyLimit(held.length);
      // Only a recovery gets here with a full account. It cannot remove a passkey first, so one is removed for it.
      if (held.length >= MAX_PASSKEYS)
        await deletePasskey(accounts, records, caller, leastRecentlyUsed(held), 'too_many_passkeys');
      const added = await insertPasskey(records, userId, registration, name);
      const subject = passkeyAsSubject(added, accounts.metadata);
      await ceremony.succeed(records, subject);
      const passkey = toPasskey(accounts, added);
      if (!caller.isRecovering) {
        await reportAction(accounts, records, user, 'add_passkey');
        return { passkey };
      }

      await endSessions(accounts.store, records, { id: caller.session.id }, 'recovery_completed');
      await endSessions(accounts.store, records, { userId }, 'account_recovered');
      await accounts.onSignInsDisowned?.(userId, 'all', records);
      await records.update('users', { id: userId }, { lastSignInAt: nowSeconds() });
      const { sessionId, token } = await startSession(accounts, records, caller, user, passkey.id);
      await logEvent(records, 'account_recovered', caller, { ...subject, sessionId });
      await accounts.hooks.onSignIn?.(toUser(user), records.native);
      await reportAction(accounts, records, user, 'recover');
      return { passkey, token };
    });
    if (outcome.token) ceremony.findings.newSignIn = { isShared: isSharedToken(outcome.token) };
    return outcome;
  });
}

export function renamePasskey(
  accounts: Accounts,
  caller: KnownCaller,
  id: number,
  typedName: string,
): Promise<Passkey> {
  const name = readLine('name', typedName, MAX_NAME_CHARACTERS);
  if (name === null) throw blankField('name');
  return changeAccount(accounts.store, caller, async (records, { id: userId }) => {
    const passkey = getPasskey(await records.find('passkeys', { userId }), id);
    await records.update('passkeys', { id }, { name, updatedAt: nowSeconds() });
    const { metadata } = accounts;
    const renamed = { ...passkey, name };
    await logEvent(records, 'passkey_renamed', caller, {
      ...factsOf(passkey, metadata),
      ...passkeyAsSubject(renamed, metadata),
      subjectFormerName: nameOf(passkey, metadata),
    });
    return toPasskey(accounts, renamed);
  });
}

/** Also ends the sign-ins that were made with the passkey. `signedOut` says whether the caller's is one of them. */
export function removePasskey(
  accounts: Accounts,
  caller: KnownCaller,
  id: number,
): Promise<{ signedOut: boolean }> {
  return changeAccount(accounts.store, caller, async (records, { id: userId, externalId }) => {
    const passkeys = await records.find('passkeys', { userId });
    const passkey = getPasskey(passkeys, id);
    // One of the app's own users can always come back by the app's own means.
    if (passkeys.length === 1 && !externalId)
      throw new ApiError(409, 'last_passkey', 'This is your only passkey. Add another before you remove it.');
    await deletePasskey(accounts, records, caller, passkey);
    return { signedOut: (await records.find('sessions', { id: caller.session.id })).length === 0 };
  });
}

async function deletePasskey(
  { store, metadata, onPasskeyRemoved, onSignInsDisowned }: Accounts,
  records: StoreTransaction,
  caller: KnownCaller,
  passkey: PasskeyRecord,
  reason: string | null = null,
): Promise<void> {
  const { id, userId } = passkey;
  const ended = await endSessions(store, records, { userId, passkeyId: id }, 'passkey_removed');
  const otherIds = ended.map((session) => session.id).filter((endedId) => endedId !== caller.session.id);
  if (otherIds.length > 0) await onSignInsDisowned?.(userId, otherIds, records);
  await records.delete('passkeys', { id });
  await onPasskeyRemoved?.(passkey, records);
  await logEvent(records, 'passkey_removed', caller, {
    ...factsOf(passkey, metadata),
    ...passkeyAsSubject(passkey, metadata),
    reason,
  });
}

function getPasskey(passkeys: PasskeyRecord[], id: number): PasskeyRecord {
  const passkey = passkeys.find((candidate) => candidate.id === id);
  if (!passkey) throw notFoundInAccount('passkey', 'passkey_not_found');
  return passkey;
}

export function checkPasskeyLimit(heldCount: number): void {
  if (heldCount < MAX_PASSKEYS) return;
  throw new ApiError(
    409,
    'too_many_passkeys',
    `An account can have ${MAX_PASSKEYS} passkeys. Remove one first.`,
  ).withParams({ max: MAX_PASSKEYS });
}

export function toPasskey(
  { metadata }: Partial<Pick<Accounts, 'metadata'>>,
  passkey: PasskeyRecord,
): Passkey {
  const { id, aaguid, attachment, transports, backupEligible } = passkey;
  return {
    id,
    name: nameOf(passkey, metadata),
    provider: providerOf(aaguid, metadata),
    aaguid,
    credentialID: passkey.credentialId,
    synced: passkey.backedUp,
    backupEligible,
    discoverable: passkey.discoverable ?? null,
    uvInitialized: passkey.uvInitialized ?? null,
    attachment,
    transports,
    dateCreated: passkey.createdAt,
    dateLastUsed: passkey.lastUsedAt,
  };
}
