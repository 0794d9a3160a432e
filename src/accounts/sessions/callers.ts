import { ApiError } from '../../api/errors.ts';
import type { Log } from '../../base/log.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Exchange } from '../ceremonies/study-hooks.ts';
import type { User } from '../options.ts';
import { notSignedIn } from '../refusals.ts';
import type { SessionRecord, UserRecord } from '../store/records.ts';
import type { AccountStore, Records, StoreTransaction } from '../store/store.ts';

const RECENT_CHECK_SECONDS = 5 * 60;

/** What Tessera's own server knows of a program's token. The limit is in hundredths. */
export interface BearerToken {
  id: number;
  scopes: readonly string[];
  dailyLimit: number;
}

export type SignIn = Pick<SessionRecord, 'id' | 'userId' | 'verifiedAt'> & {
  /** Only a sign-in on a shared computer has this: when it ends, unless it is used again. */
  sharedUntil?: number;
  /** @internal */
  inStudy?: boolean;
  /** @internal The caller is a program with this token of the user's. There is then no sign-in with this `id`. */
  token?: BearerToken;
};

/** Whom a request comes from. */
export interface Caller {
  device: string | null;
  /** The caller's sign-in, if any. It may be a recovery, which can only add a passkey. */
  session: SignIn | undefined;
  /** Whether a sign-in that this request starts is to be a shared one. */
  isSharedComputer?: boolean;
  /** The request's logger, which adds the request id to each line. */
  log?: Log;
  exchange?: Exchange;
}

export interface KnownCaller extends Caller {
  session: SignIn;
}

export function requireRecentCheck({ verifiedAt }: Pick<SignIn, 'verifiedAt'>): void {
  if (nowSeconds() - verifiedAt <= RECENT_CHECK_SECONDS) return;
  throw new ApiError(403, 'reauthentication_required', 'This needs a passkey check from the last 5 minutes.');
}

export async function getUser(records: Records, { session }: KnownCaller): Promise<UserRecord> {
  const [user] = await records.find('users', { id: session.userId });
  if (user?.deletedAt !== null) throw notSignedIn();
  return user;
}

/**
 * Takes the lock that every change to an account holds, and checks that the caller's sign-in still exists. A request
 * whose sign-in has ended while it waited therefore changes nothing.
 */
export async function lockAccount(
  transaction: StoreTransaction,
  { session }: KnownCaller,
): Promise<UserRecord> {
  const user = await transaction.lockUser(session.userId);
  const [stillThere] = await transaction.find('sessions', { id: session.id });
  if (!user || !stillThere) throw notSignedIn();
  return user;
}

export function changeAccount<T>(
  store: AccountStore,
  caller: KnownCaller,
  change: (transaction: StoreTransaction, user: UserRecord) => Promise<T>,
): Promise<T> {
  return store.transaction(async (transaction) =>
    change(transaction, await lockAccount(transaction, caller)),
  );
}

export const toUser = ({ id, username, name, createdAt, externalId }: UserRecord): User => ({
  id,
  username,
  name,
  createdAt,
  ...(externalId && { externalId }),
});
