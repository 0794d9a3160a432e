import { ApiError } from '../../api/errors.ts';
import { nowSeconds } from '../../base/time.ts';
import { logOperatorEvent } from '../security-log.ts';
import { endSessions } from '../sessions/ending.ts';
import type { AccountStore, StoreTransaction } from '../store/store.ts';

/**
 * Throw this only once the caller has proved that the account is theirs, so that strangers cannot learn of a
 * suspension.
 */
export const accountSuspended = (): ApiError =>
  new ApiError(401, 'account_suspended', 'This account is suspended. Ask whoever runs the site about it.');

/** Suspending ends every sign-in and refuses new ones. Gives how many it has ended. */
export async function setSuspended(
  store: Pick<AccountStore, 'keepsEndedSessions'>,
  transaction: StoreTransaction,
  id: number,
  isSuspended: boolean,
): Promise<number> {
  // Starting a sign-in takes this lock too, so none can begin between the suspension and the deletion of the sign-ins.
  await transaction.lockUser(id);
  await transaction.update('users', { id }, { suspendedAt: isSuspended ? nowSeconds() : null });
  const ended = await endSessions(store, transaction, { userId: id }, 'account_suspended');
  await logOperatorEvent(transaction, isSuspended ? 'account_suspended' : 'account_restored', id);
  return ended.length;
}
