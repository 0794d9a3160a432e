import { nowSeconds } from '../../base/time.ts';
import type { Accounts } from '../accounts.ts';
import { notFoundInAccount } from '../refusals.ts';
import type { Session } from '../schemas/sessions.ts';
import { keyedHash, newToken } from '../secrets.ts';
import { type EventFacts, logEvent } from '../security-log.ts';
import type { SessionRecord, UserRecord } from '../store/records.ts';
import type { AccountStore, Records, StoreTransaction } from '../store/store.ts';
import { type Caller, changeAccount, type KnownCaller, requireRecentCheck } from './callers.ts';
import { endSessions, isRecovery } from './ending.ts';
import { asSharedToken, extendSharedSession, IDLE_LIMIT_SECONDS, withMarkOf } from './shared.ts';

export const MAX_SESSIONS = 1000;

const RECOVERY_LIFETIME_SECONDS = 15 * 60;

/**
 * Starts a sign-in, and ends the one that the caller had. If the account is at `MAX_SESSIONS`, its oldest ends too.
 *
 * @param passkeyId `null` for a recovery.
 * @param secretText What the token is made from. Nobody but the caller must be able to guess it.
 */
export async function startSession(
  accounts: Accounts,
  records: StoreTransaction,
  { device, session: replaced, isSharedComputer }: Caller,
  { id: userId, inStudy }: Pick<UserRecord, 'id' | 'inStudy'>,
  passkeyId: number | null,
  secretText = newToken(),
): Promise<{ sessionId: number; token: string }> {
  const { store, secret, settings } = accounts;
  const isShared = isSharedComputer || (await accounts.liveSettings(records)).sharedDevices;
  const token = isShared ? asSharedToken(secretText) : secretText;
  const seconds = Math.min(settings.sessionSeconds, isShared ? IDLE_LIMIT_SECONDS : Number.POSITIVE_INFINITY);
  if (replaced) await records.delete('sessions', { id: replaced.id });
  const [excess] = await records.find(
    'sessions',
    { userId },
    { newestFirst: true, skip: MAX_SESSIONS - 1, limit: 1 },
  );
  if (excess) {
    const oldest = { userId, id: { below: excess.id + 1 } };
    const reason = 'too_many_sign_ins';
    for (const ended of await endSessions(store, records, oldest, reason))
      await logEvent(
        records,
        'session_ended',
        { device, session: undefined },
        { ...asSubject(ended), userId, reason },
      );
  }
  const now = nowSeconds();
  const sessionId = await records.insert('sessions', {
    tokenHash: keyedHash(secret, 'session', token),
    userId,
    passkeyId,
    device,
    createdAt: now,
    verifiedAt: passkeyId === null ? 0 : now,
    lastUsedAt: now,
    expiresAt: now + (passkeyId === null ? RECOVERY_LIFETIME_SECONDS : seconds),
    ...(isShared && { shared: true }),
    ...(inStudy && { inStudy }),
  });
  return { sessionId, token };
}

/** @param isBackground Nobody has asked for this call, so it does not keep a shared sign-in going. */
export async function findSession(
  accounts: Accounts,
  token: string,
  isBackground: boolean,
): Promise<SessionRecord | undefined> {
  const found = await accounts.sessionFinder.find(keyedHash(accounts.secret, 'session', token));
  if (!found) return undefined;
  const session = withMarkOf(token, found);
  if (!session.shared || isRecovery(session)) accounts.lastUse.note(session);
  else if (!isBackground) return { ...session, expiresAt: await extendSharedSession(accounts, found) };
  return session;
}

/** The newest first. */
export async function listSessions(
  { store, lastUse }: Accounts,
  { session: own }: KnownCaller,
): Promise<Session[]> {
  const where = { userId: own.userId, expiresAt: { above: nowSeconds() } };
  const sessions = await store.find('sessions', where, { newestFirst: true, limit: MAX_SESSIONS });
  return sessions.map((session) => ({
    id: session.id,
    current: session.id === own.id,
    shared: session.shared === true || (session.id === own.id && own.sharedUntil !== undefined),
    device: session.device,
    passkeyID: session.passkeyId,
    dateCreated: session.createdAt,
    dateLastUsed: lastUse.of(session),
  }));
}

export function endSession(
  { store, onSignInsDisowned }: Accounts,
  caller: KnownCaller,
  id: number,
): Promise<void> {
  return changeAccount(store, caller, async (records, user) => {
    const [session] = await records.find('sessions', { id, userId: user.id });
    if (!session) throw notFoundInAccount('sign-in', 'session_not_found');
    // Ending a recovery needs a passkey check. Otherwise whoever holds a lost device's cookie could end each of the
    // owner's recoveries, until all their codes were used up.
    if (isRecovery(session)) requireRecentCheck(caller.session);
    const isOwn = id === caller.session.id;
    await endSessions(store, records, { id }, isOwn ? 'signed_out' : 'ended_elsewhere');
    if (!isOwn) await onSignInsDisowned?.(user.id, [id], records);
    await logEvent(records, 'session_ended', caller, asSubject(session));
  });
}

function asSubject({ id, device, createdAt }: SessionRecord): EventFacts {
  return { endedSessionId: id, subjectName: device, subjectCreatedAt: createdAt };
}

export async function endRecoveries(
  store: Pick<AccountStore, 'keepsEndedSessions'>,
  records: Records,
  userId: number,
): Promise<void> {
  const oneOf = (await records.find('sessions', { userId })).filter(isRecovery).map(({ id }) => id);
  if (oneOf.length > 0) await endSessions(store, records, { id: { oneOf } }, 'recovery_cancelled');
}

export function signOut({ store }: Accounts, caller: KnownCaller): Promise<void> {
  return store.transaction(async (records) => {
    await records.lockUser(caller.session.userId);
    const ended = await endSessions(store, records, { id: caller.session.id }, 'signed_out');
    if (ended.length > 0) await logEvent(records, 'sign_out', caller);
  });
}
