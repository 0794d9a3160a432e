import { nowSeconds } from '../../base/time.ts';
import type { CredentialReference, PublicKeyCredentialRequestOptionsJSON } from '../../webauthn/index.ts';
import type { Accounts } from '../accounts.ts';
import { commitEnrolment, ENROLMENT_HOLDER } from '../existing-users/enrolment.ts';
import { cannotVerifyUser, canPassFreshCheck } from '../passkeys/user-verification.ts';
import { someoneElsesCredential } from '../refusals.ts';
import { keyedHash } from '../secrets.ts';
import { type Caller, type KnownCaller, lockAccount, toUser } from '../sessions/callers.ts';
import { startSession } from '../sessions/sessions.ts';
import { isSharedToken } from '../sessions/shared.ts';
import { readUsername, usernameKey } from '../users/usernames.ts';
import { authenticate, credentialsOf, requestOptions } from './authentication.ts';
import { Ceremony } from './ceremony.ts';
import { onSharedComputer, saveChallenge } from './challenges.ts';
import { verifyRegistration } from './registration.ts';
import { commitSignUp, findNewcomer } from './sign-up.ts';
import { accountsFor, reportAction, withSettings } from './study-hooks.ts';

/** @param client The client cookie's token, which identifies the browser or app that may answer the challenge. */
export async function beginSignIn(
  accounts: Accounts,
  client: string,
  caller: Caller,
  typedUsername = '',
): Promise<PublicKeyCredentialRequestOptionsJSON> {
  const username = typedUsername.trim() === '' ? null : readUsername(typedUsername, accounts.settings);
  const offer = username === null ? undefined : await credentialsToOffer(accounts, username);
  const options = requestOptions(await accountsForSignIn(accounts, caller, offer), offer?.credentials ?? []);
  await saveChallenge(accounts, client, options.challenge, 'authentication', { username });
  return options;
}

/**
 * A participant's settings shape the options only for a client that is known as theirs, and that names nobody else. A
 * typed username alone is not enough, since anyone can type it, and would learn from the options who takes part.
 */
async function accountsForSignIn(
  accounts: Accounts,
  { session, exchange }: Caller,
  named: { userId: number | undefined } | undefined,
): Promise<Accounts> {
  const mayBe = (userId: number | null | undefined) => !named || named.userId === userId;
  if (session) return accountsFor(accounts, session.userId, session.inStudy && mayBe(session.userId));
  const known = exchange && (await accounts.studyHooks?.findByCookie(exchange.request));
  return withSettings(accounts, mayBe(known?.userId) ? known?.settings : undefined);
}

/** Finishes whichever ceremony the response's challenge was issued for, and returns the new sign-in's token. */
export function finishSignUpOrIn(
  accounts: Accounts,
  client: string,
  asking: Caller,
  response: unknown,
): Promise<{ username: string; token: string }> {
  // Leave out any existing sign-in: it may be another account's, whose security log must not show this attempt.
  const ceremony = new Ceremony(accounts, 'sign_in', { ...asking, session: undefined });
  const finish = async () => {
    const { clientData, credentialId } = ceremony.inspect(response);
    const { challenge } = clientData;
    if (clientData.type === 'webauthn.create') ceremony.type = 'sign_up';
    const openFor = (holder: string) =>
      ceremony.openIfIssued(holder, challenge, 'registration', 'authentication');
    const usual = await openFor(client);
    const shared = usual ? undefined : await openFor(onSharedComputer(client));
    const issued = usual ?? shared ?? (await ceremony.open(ENROLMENT_HOLDER, challenge, 'enrolment'));
    const caller = { ...asking, isSharedComputer: shared !== undefined };
    if (issued.ceremony !== 'authentication') {
      const isEnrolment = issued.ceremony === 'enrolment';
      ceremony.type = isEnrolment ? 'passkey_added' : 'sign_up';
      const newcomer = isEnrolment ? undefined : await findNewcomer(accounts, caller);
      const theirs = withSettings(accounts, newcomer?.settings);
      const registration = await verifyRegistration(theirs, ceremony, response, challenge);
      return isEnrolment
        ? commitEnrolment(accounts, ceremony, caller, issued, registration)
        : commitSignUp(accounts, ceremony, caller, issued, registration, newcomer);
    }
    ceremony.type = 'sign_in';
    const { hooks } = accounts;
    return authenticate(
      accounts,
      ceremony,
      response,
      { challenge, credentialId },
      {
        checkOwner(owner) {
          if (issued.username !== null && usernameKey(issued.username) !== owner.usernameKey)
            throw someoneElsesCredential();
        },
        isPlain: !hooks.onSignIn && !caller.session,
        async commit(records, assertion) {
          const { passkey, owner } = assertion;
          const { id, username } = owner;
          await records.update('users', { id }, { lastSignInAt: nowSeconds() });
          const { sessionId, token } = await startSession(accounts, records, caller, owner, passkey.id);
          if (!(await canPassFreshCheck(records, assertion)))
            await records.update('sessions', { id: sessionId }, { verifiedAt: 0 });
          // The client's report was wrong if the passkey has answered a challenge that named no account.
          if (passkey.discoverable === false && issued.username === null)
            await records.update('passkeys', { id: passkey.id }, { discoverable: true });
          await ceremony.succeed(records, { sessionId });
          await hooks.onSignIn?.(toUser(owner), records.native);
          await reportAction(accounts, records, owner, 'sign_in');
          return { username, token };
        },
      },
    );
  };
  return ceremony.run(async () => {
    const signedIn = await finish();
    ceremony.findings.newSignIn = { isShared: isSharedToken(signedIn.token) };
    return signedIn;
  });
}

export async function beginReauthentication(
  accounts: Accounts,
  { session }: KnownCaller,
): Promise<PublicKeyCredentialRequestOptionsJSON> {
  const theirs = await accountsFor(accounts, session.userId, session.inStudy);
  const options = requestOptions(theirs, await credentialsOf(accounts.store, session.userId));
  await saveChallenge(accounts, session, options.challenge, 'reauthentication');
  return options;
}

export function finishReauthentication(
  accounts: Accounts,
  caller: KnownCaller,
  response: unknown,
): Promise<void> {
  const { session } = caller;
  const ceremony = new Ceremony(accounts, 'reauthentication', caller);
  return ceremony.run(async () => {
    const {
      clientData: { challenge },
      credentialId,
    } = ceremony.inspect(response);
    await ceremony.open(session, challenge, 'reauthentication');
    await authenticate(
      accounts,
      ceremony,
      response,
      { challenge, credentialId },
      {
        checkOwner(owner) {
          if (owner.id !== session.userId) throw someoneElsesCredential();
        },
        async commit(transaction, assertion) {
          await lockAccount(transaction, caller);
          if (!(await canPassFreshCheck(transaction, assertion))) throw cannotVerifyUser();
          await transaction.update('sessions', { id: session.id }, { verifiedAt: nowSeconds() });
          await ceremony.succeed(transaction);
        },
      },
    );
  });
}

// An empty `allowCredentials` means "any passkey", so an unknown username gets a decoy id that no device holds.
async function credentialsToOffer(
  { store, secret }: Accounts,
  username: string,
): Promise<{ userId: number | undefined; credentials: CredentialReference[] }> {
  const key = usernameKey(username);
  const [user] = await store.find('users', { usernameKey: key });
  const held = user ? await credentialsOf(store, user.id) : [];
  return {
    userId: user?.id,
    credentials: held.length > 0 ? held : [{ id: keyedHash(secret, 'decoy', key) }],
  };
}
