import { ApiError } from '../../api/errors.ts';
import { nowSeconds } from '../../base/time.ts';
import { logOperatorEvent } from '../security-log.ts';
import { endSessions } from '../sessions/ending.ts';
import type { AccountStore } from '../store/store.ts';
import { lockByName } from './named-users.ts';

/**
 * Throw this only once the caller has proved that the account is theirs, so that strangers cannot learn of a
 * suspension.
 */
export const accountSuspended = (): ApiError =>
  new ApiError(401, 'account_suspended', "This account is suspended. Ask the site's operator about it.");

/**
 * Suspends or restores an account. Suspending ends every sign-in and refuses new ones. Resolves to `undefined` if there
 * is no such user.
 */
export function setSuspended(
  store: AccountStore,
  typedUsername: string,
  isSuspended: boolean,
): Promise<{ id: number; username: string; changed: boolean; signInsEnded: number } | undefined> {
  return store.transaction(async (transaction) => {
    // Starting a sign-in takes this lock too, so none can begin between the suspension and the deletion of the
    // sign-ins.
    const user = await lockByName(transaction, typedUsername);
    if (!user) return undefined;
    const { id, username } = user;
    if (Boolean(user.suspendedAt) === isSuspended) return { id, username, changed: false, signInsEnded: 0 };
    await transaction.update('users', { id }, { suspendedAt: isSuspended ? nowSeconds() : null });
    const ended = await endSessions(store, transaction, { userId: id }, 'account_suspended');
    await logOperatorEvent(transaction, isSuspended ? 'account_suspended' : 'account_restored', id);
    return { id, username, changed: true, signInsEnded: ended.length };
  });
}
