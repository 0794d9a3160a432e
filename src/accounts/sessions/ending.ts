// Ends sign-ins, and remembers why for whoever still holds their cookies.
import { DAY_SECONDS, nowSeconds } from '../../base/time.ts';
import type { Accounts } from '../accounts.ts';
import type { SignedOutReason } from '../schemas/sessions.ts';
import { keyedHash } from '../secrets.ts';
import type { SessionRecord } from '../store/records.ts';
import type { AccountStore, Records, Where } from '../store/store.ts';
import { isSharedToken, wasLeftIdle, withMarkOf } from './shared.ts';

/** Each takes a write. Without a limit, a thief could slow a recovery by signing in a thousand times. */
export const MAX_REASONS_AT_ONCE = 100;

/** A shared sign-in expires within minutes, but its cookie lasts for as long as the browser stays open. */
const SHARED_REASON_SECONDS = 7 * DAY_SECONDS;

export const isRecovery = ({ passkeyId }: SessionRecord): boolean => passkeyId === null;

/**
 * Call it with the user's lock. The reason is kept for as long as the cookie may last, with nothing that names the
 * account.
 *
 * @param records A transaction of `store`.
 * @returns The sign-ins that it has ended.
 */
export async function endSessions(
  store: Pick<AccountStore, 'keepsEndedSessions'>,
  records: Records,
  where: Where<'sessions'>,
  reason: SignedOutReason,
): Promise<SessionRecord[]> {
  const ended = await records.find('sessions', where);
  if (ended.length === 0) return ended;
  await records.delete('sessions', where);
  if (store.keepsEndedSessions) {
    const live = ended.filter(({ expiresAt }) => expiresAt > nowSeconds());
    for (const { tokenHash, expiresAt, shared } of live.slice(-MAX_REASONS_AT_ONCE))
      await records.insert('endedSessions', {
        tokenHash,
        reason,
        expiresAt: expiresAt + (shared ? SHARED_REASON_SECONDS : 0),
      });
  }
  return ended;
}

/** Why this token no longer signs anyone in. Call it only for a token that has just been refused. */
export async function findSignedOutReason(accounts: Accounts, token: string): Promise<SignedOutReason> {
  const { store, secret } = accounts;
  const tokenHash = keyedHash(secret, 'session', token);
  const [ended] = store.keepsEndedSessions ? await store.find('endedSessions', { tokenHash }) : [];
  if (ended) return ended.reason;
  const [expired] = await store.find('sessions', { tokenHash });
  if (expired && isRecovery(expired)) return 'recovery_expired';
  if (expired) return wasLeftIdle(withMarkOf(token, expired)) ? 'idle' : 'expired';
  if (!store.keepsEndedSessions) return 'unknown';
  // Its record has been swept away, and any other end would have left a reason.
  return isSharedToken(token) || (await accounts.liveSettings()).sharedDevices ? 'idle' : 'unknown';
}
