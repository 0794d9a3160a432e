import type { HeavyReads } from '../api/heavy-reads.ts';
import type { Log } from '../base/log.ts';
import { SignUpQueue } from './ceremonies/sign-up-queue.ts';
import type { StudyHooks } from './ceremonies/study-hooks.ts';
import { createVerifiers, type Verifiers } from './ceremonies/verifiers.ts';
import { type AccountCookies, accountCookies } from './http/cookies.ts';
import type { AccountHooks } from './options.ts';
import { storedSecret } from './secrets.ts';
import type { SignIn } from './sessions/callers.ts';
import { LastUse } from './sessions/last-use.ts';
import { SessionFinder } from './sessions/session-finder.ts';
import { type AccountSettings, allOriginsOf, isHttps } from './settings.ts';
import type { AccountStore, StoreTransaction } from './store/store.ts';
import type { InviteHooks } from './users/admission.ts';

/** On Tessera's own server, organisers can change these while it runs. */
export type LiveSettings = Pick<AccountSettings, 'rpName' | 'signUp' | 'sharedDevices'>;

/** What the rules of this folder work with. */
export interface Accounts extends Verifiers {
  settings: AccountSettings;
  /** Read those settings here, and not from `settings`. Inside a transaction, pass it. */
  liveSettings(transaction?: StoreTransaction): Promise<LiveSettings>;
  /** The origins from which a browser may write. */
  origins: readonly string[];
  store: AccountStore;
  hooks: AccountHooks;
  secret: string;
  cookies: AccountCookies;
  lastUse: LastUse;
  sessionFinder: SessionFinder;
  signUpQueue: SignUpQueue;
  log: Log;
  /** Only Tessera's own server has this and what follows. Exports take turns with its other heavy reads. */
  heavyReads?: HeavyReads;
  /** Does the part of a deletion that may be too much for one commit. */
  beforeDelete?(signIn: SignIn): Promise<void>;
  /** Runs in the transaction that removes a passkey. */
  onPasskeyRemoved?(passkey: { id: number; userId: number }, transaction: StoreTransaction): Promise<void>;
  /** Runs in the transaction that ends sign-ins which may be in the wrong hands. A recovery disowns `all` there have been. */
  onSignInsDisowned?(
    userId: number,
    ids: readonly number[] | 'all',
    transaction: StoreTransaction,
  ): Promise<void>;
  /** Gives `undefined` at once unless the header `Authorization` has the form of one of the server's tokens. */
  identifyBearer?(header: unknown): Promise<SignIn | undefined> | undefined;
  inviteHooks?: InviteHooks;
  studyHooks?: StudyHooks;
}

/** Call `startBackgroundWork` before serving. */
export async function openAccounts<Native>(
  settings: AccountSettings,
  store: AccountStore<Native>,
  hooks: AccountHooks<Native>,
  log: Log,
): Promise<Accounts> {
  return {
    ...(await createVerifiers(settings, store, log)),
    settings,
    liveSettings: async () => settings,
    origins: allOriginsOf(settings),
    store,
    hooks,
    secret: settings.sessionSecret ?? (await storedSecret(store)),
    cookies: accountCookies(isHttps(settings)),
    lastUse: new LastUse(store, log),
    sessionFinder: new SessionFinder(store),
    signUpQueue: new SignUpQueue(),
    log,
  };
}
