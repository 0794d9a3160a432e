import { ApiError } from '../../api/errors.ts';
import { MAX_NAME_CHARACTERS, readLine } from '../../api/text.ts';
import { nowSeconds } from '../../base/time.ts';
import type { PublicKeyCredentialCreationOptionsJSON } from '../../webauthn/index.ts';
import type { Accounts, LiveSettings } from '../accounts.ts';
import { unknownChallenge, usernameTaken } from '../refusals.ts';
import type { SignUpInput, SignUpVerdict } from '../schemas/ceremonies.ts';
import { newToken } from '../secrets.ts';
import { passkeyAsSubject } from '../security-log.ts';
import type { Caller } from '../sessions/callers.ts';
import { startSession } from '../sessions/sessions.ts';
import type { ChallengeRecord } from '../store/records.ts';
import { DuplicateRecordError, type NewRecord, type Records } from '../store/store.ts';
import { admit, checkAdmission } from '../users/admission.ts';
import { inviteRequired } from '../users/invites.ts';
import { readUsername, usernameKey } from '../users/usernames.ts';
import type { Ceremony } from './ceremony.ts';
import { saveChallenge } from './challenges.ts';
import { creationOptions, insertPasskey, type Registration } from './registration.ts';
import { type KnownParticipant, withSettings } from './study-hooks.ts';

/** The study's participant whom this sign-up would be bound to. */
export async function findNewcomer(
  { studyHooks }: Accounts,
  { exchange }: Caller,
): Promise<KnownParticipant | undefined> {
  const known = exchange && (await studyHooks?.findByCookie(exchange.request));
  return known?.userId === null ? known : undefined;
}

/** A site that asks for invites is open to someone who has joined a study. */
function openedTo(newcomer: KnownParticipant | undefined, live: LiveSettings): LiveSettings {
  return newcomer && live.signUp === 'invite' ? { ...live, signUp: 'open' } : live;
}

export async function beginSignUp(
  accounts: Accounts,
  client: string,
  caller: Caller,
  input: SignUpInput,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  const newcomer = await findNewcomer(accounts, caller);
  const live = openedTo(newcomer, await accounts.liveSettings());
  const { username, name, inviteId } = await validateSignUp(accounts, live, input);
  const options = creationOptions(withSettings(accounts, newcomer?.settings), live, {
    user: { name: username, displayName: name ?? username },
  });
  const subject = { username, name, userHandle: options.user.id, inviteId };
  await saveChallenge(accounts, client, options.challenge, 'registration', subject);
  return options;
}

/** Says whether `beginSignUp` would succeed. It stores nothing, and reveals no more than `beginSignUp` does. */
export async function checkSignUp(
  accounts: Accounts,
  caller: Caller,
  input: SignUpInput,
  withParams: boolean,
): Promise<SignUpVerdict> {
  try {
    const live = openedTo(await findNewcomer(accounts, caller), await accounts.liveSettings());
    await validateSignUp(accounts, live, input);
    return { available: true };
  } catch (error) {
    if (!(error instanceof ApiError) || error.status >= 500) throw error;
    const { message, code, field, params } = error;
    return { available: false, refusal: { error: message, code, field, ...(withParams && { params }) } };
  }
}

async function validateSignUp(
  accounts: Accounts,
  live: LiveSettings,
  input: SignUpInput,
): Promise<{ username: string; name: string | null; inviteId: number | null }> {
  const { store, settings } = accounts;
  // Check the sign-up mode first, so that someone who cannot join anyway is not told to pick another username.
  refuseIfClosed(live);
  const inviteId = await checkAdmission(accounts, live, input.invite);
  const username = readUsername(input.username, settings);
  const name = readLine('name', input.name, MAX_NAME_CHARACTERS);
  if ((await store.find('users', { usernameKey: usernameKey(username) })).length > 0)
    throw usernameTaken(username);
  return { username, name, inviteId };
}

/** Creates the account, its passkey, its sign-in and the rows of the app's `onSignUp` hook, in one transaction. */
export async function commitSignUp(
  accounts: Accounts,
  ceremony: Ceremony,
  caller: Caller,
  { username, name, userHandle: handle, inviteId }: ChallengeRecord,
  registration: Registration,
  newcomer?: KnownParticipant,
): Promise<{ username: string; token: string }> {
  if (!username || !handle) throw unknownChallenge();
  const { store, hooks, signUpQueue } = accounts;
  const { owner, token } = await signUpQueue.run(inviteId !== null, () =>
    store.transaction(async (transaction) => {
      const live = await accounts.liveSettings(transaction);
      refuseIfClosed(live);
      await ceremony.spend(transaction);
      const usedInviteId = await admit(accounts, openedTo(newcomer, live), transaction, inviteId);
      const now = nowSeconds();
      const times = { createdAt: now, updatedAt: now, lastSignInAt: now, deletedAt: null };
      const userId = await insertUser(transaction, {
        username,
        usernameKey: usernameKey(username),
        name,
        handle,
        ...times,
      });
      const passkey = await insertPasskey(transaction, userId, registration);
      const { sessionId, token } = await startSession(
        accounts,
        transaction,
        caller,
        { id: userId },
        passkey.id,
      );
      await ceremony.succeed(transaction, {
        ...passkeyAsSubject(passkey, accounts.metadata),
        userId,
        sessionId,
      });
      const user = { id: userId, username, name, createdAt: now };
      await hooks.onSignUp?.(user, transaction.native);
      if (usedInviteId !== null) await accounts.inviteHooks?.afterUse(transaction, usedInviteId, userId);
      await hooks.onSignIn?.(user, transaction.native);
      const inStudy = newcomer && (await accounts.studyHooks?.bind(transaction, newcomer.id, userId));
      if (newcomer && !inStudy) holdToSiteRules(accounts, live, usedInviteId, registration);
      return { owner: { id: userId, inStudy }, token };
    }),
  );
  ceremony.findings.owner = owner;
  return { username, token };
}

/** For a sign-up that has lost its participant on the way. It keeps none of a participant's exceptions. */
function holdToSiteRules(
  { settings }: Accounts,
  { signUp }: LiveSettings,
  usedInviteId: number | null,
  { userVerified }: Registration,
): void {
  if (signUp === 'invite' && usedInviteId === null) throw inviteRequired();
  if (settings.userVerification === 'required' && !userVerified)
    throw new ApiError(
      401,
      'user_not_verified',
      'This site needs a passkey with a PIN, face or fingerprint.',
    );
}

function refuseIfClosed({ signUp }: LiveSettings): void {
  if (signUp === 'closed') throw new ApiError(403, 'signup_closed', 'This site takes no new accounts.');
}

/** For an account that nobody signs in to. */
export function insertUserWithoutPasskey(
  records: Records,
  username: string,
  name: string,
  now: number,
): Promise<number> {
  const times = { createdAt: now, updatedAt: now, lastSignInAt: null, deletedAt: null };
  return insertUser(records, {
    username,
    usernameKey: usernameKey(username),
    name,
    handle: newToken(),
    ...times,
  });
}

async function insertUser(records: Records, user: NewRecord<'users'>): Promise<number> {
  try {
    return await records.insert('users', user);
  } catch (error) {
    throw error instanceof DuplicateRecordError ? usernameTaken(user.username) : error;
  }
}
