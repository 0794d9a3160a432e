// Ends sign-ins, and remembers why for whoever still holds their cookies.
import { nowSeconds } from '../../base/time.ts';
import type { Accounts } from '../accounts.ts';
import type { SignedOutReason } from '../schemas/sessions.ts';
import { keyedHash } from '../secrets.ts';
import type { SessionRecord } from '../store/records.ts';
import type { AccountStore, Records, Where } from '../store/store.ts';

/** Each takes a write. Without a limit, a thief could slow a recovery by signing in a thousand times. */
export const MAX_REASONS_AT_ONCE = 100;

export const isRecovery = ({ passkeyId }: SessionRecord): boolean => passkeyId === null;

/**
 * Call it with the user's lock. The reason is kept until the sign-in would have expired, with nothing that names the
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
    for (const { tokenHash, expiresAt } of live.slice(-MAX_REASONS_AT_ONCE))
      await records.insert('endedSessions', { tokenHash, reason, expiresAt });
  }
  return ended;
}

/** Why this token no longer signs anyone in. Call it only for a token that has just been refused. */
export async function findSignedOutReason(
  { store, secret }: Accounts,
  token: string,
): Promise<SignedOutReason> {
  const tokenHash = keyedHash(secret, 'session', token);
  const [ended] = store.keepsEndedSessions ? await store.find('endedSessions', { tokenHash }) : [];
  if (ended) return ended.reason;
  const [expired] = await store.find('sessions', { tokenHash });
  if (!expired) return 'unknown';
  return isRecovery(expired) ? 'recovery_expired' : 'expired';
}
