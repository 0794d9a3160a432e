import { nowSeconds } from '../../base/time.ts';
import type { Accounts } from '../accounts.ts';
import { keyedHash } from '../secrets.ts';
import type { SignIn } from '../sessions/callers.ts';
import type { ChallengeRecord } from '../store/records.ts';

export type Purpose =
  'registration' | 'authentication' | 'passkey' | 'enrolment' | 'reauthentication' | 'appAttest' | 'signing';

/** Whom a challenge is bound to: a client cookie's token, or a sign-in. Nobody else can answer it. */
export type Holder = string | SignIn;

/**
 * The holder of a challenge that a client has asked for with `shared`. The wish is part of the challenge's key, and not
 * a field that a store could drop, so it cannot get lost. No client's token has this form.
 */
export const onSharedComputer = (client: string): string => `${client}/shared`;

type Subject = Partial<Pick<ChallengeRecord, 'username' | 'name' | 'userHandle' | 'inviteId' | 'expiresAt'>>;

export async function saveChallenge(
  accounts: Accounts,
  holder: Holder,
  challenge: string,
  ceremony: Purpose,
  subject: Subject = {},
): Promise<void> {
  await accounts.store.insert('challenges', {
    lookupHash: hashOf(accounts, holder, challenge),
    ceremony,
    username: null,
    name: null,
    userHandle: null,
    inviteId: null,
    issuedAtMs: Date.now(),
    expiresAt: nowSeconds() + accounts.settings.ceremonyTimeoutSeconds,
    ...subject,
  });
}

export async function findChallenge(
  accounts: Accounts,
  holder: Holder,
  challenge: string,
  ...purposes: Purpose[]
): Promise<ChallengeRecord | undefined> {
  const [found] = await accounts.store.find('challenges', {
    lookupHash: hashOf(accounts, holder, challenge),
  });
  const isOpen = found && found.expiresAt > nowSeconds() && purposes.includes(found.ceremony as Purpose);
  return isOpen ? found : undefined;
}

// A sign-in is written with a space and a client token never has one, so the two kinds of holder cannot collide.
function hashOf({ secret }: Accounts, holder: Holder, challenge: string): string {
  const who = typeof holder === 'string' ? holder : `${holder.userId} ${holder.id}`;
  return keyedHash(secret, 'challenge', `${who}:${challenge}`);
}
