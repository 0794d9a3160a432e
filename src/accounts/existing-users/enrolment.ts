// Makes a passkey for someone whom the app has signed in by its own means, such as a password.
import { nowSeconds } from '../../base/time.ts';
import type { PublicKeyCredentialCreationOptionsJSON } from '../../webauthn/index.ts';
import type { Accounts } from '../accounts.ts';
import type { Ceremony } from '../ceremonies/ceremony.ts';
import { saveChallenge } from '../ceremonies/challenges.ts';
import { insertPasskey, type Registration } from '../ceremonies/registration.ts';
import { checkPasskeyLimit, optionsForAnotherPasskey } from '../passkeys/passkeys.ts';
import { noSuchUser, unknownChallenge } from '../refusals.ts';
import { passkeyAsSubject } from '../security-log.ts';
import { type Caller, toUser } from '../sessions/callers.ts';
import { startSession } from '../sessions/sessions.ts';
import type { ChallengeRecord } from '../store/records.ts';
import { findLiveUser } from '../users/named-users.ts';

/** The app hands the challenge over itself, so no cookie of ours can hold it. No client's token has this form. */
export const ENROLMENT_HOLDER = 'enrolment';

export async function beginEnrolment(
  accounts: Accounts,
  userId: number,
): Promise<PublicKeyCredentialCreationOptionsJSON> {
  const user = await findLiveUser(accounts.store, userId);
  if (!user) throw noSuchUser(userId);
  const options = await optionsForAnotherPasskey(accounts, user);
  await saveChallenge(accounts, ENROLMENT_HOLDER, options.challenge, 'enrolment', {
    userHandle: user.handle,
  });
  return options;
}

/** Stores the passkey, and signs its owner in with it. */
export function commitEnrolment(
  accounts: Accounts,
  ceremony: Ceremony,
  caller: Caller,
  { userHandle }: ChallengeRecord,
  registration: Registration,
): Promise<{ username: string; token: string }> {
  return accounts.store.transaction(async (transaction) => {
    const [found] = userHandle ? await transaction.find('users', { handle: userHandle }) : [];
    const user = found && (await transaction.lockUser(found.id));
    if (user?.deletedAt !== null) throw unknownChallenge();
    const userId = user.id;
    ceremony.learn({ userId });
    await ceremony.spend(transaction);
    checkPasskeyLimit((await transaction.find('passkeys', { userId })).length);
    const passkey = await insertPasskey(transaction, userId, registration);
    await transaction.update('users', { id: userId }, { lastSignInAt: nowSeconds() });
    const { sessionId, token } = await startSession(accounts, transaction, caller, user, passkey.id);
    await ceremony.succeed(transaction, { ...passkeyAsSubject(passkey, accounts.metadata), sessionId });
    await accounts.hooks.onSignIn?.(toUser(user), transaction.native);
    return { username: user.username, token };
  });
}
