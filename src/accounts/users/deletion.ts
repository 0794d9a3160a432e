import { nowSeconds } from '../../base/time.ts';
import type { Accounts } from '../accounts.ts';
import { newToken } from '../secrets.ts';
import { forgetPasskeyNames, logEvent, logOperatorEvent } from '../security-log.ts';
import { getUser, type KnownCaller, lockAccount, toUser } from '../sessions/callers.ts';
import { endSessions } from '../sessions/ending.ts';
import type { UserRecord } from '../store/records.ts';
import type { AccountStore, Records, StoreTransaction } from '../store/store.ts';
import { findLiveUser } from './named-users.ts';
import { isEmail } from './usernames.ts';

export async function deleteOwnAccount(
  { store, hooks, beforeDelete }: Accounts,
  caller: KnownCaller,
): Promise<void> {
  await beforeDelete?.(caller.session);
  return store.transaction(async (transaction) => {
    // First: the app's other writers lock its rows before they touch the user's, and so must this.
    await hooks.onDelete?.(toUser(await getUser(transaction, caller)), transaction.native);
    await erase(store, transaction, await lockAccount(transaction, caller));
    await logEvent(transaction, 'account_deleted', caller);
  });
}

/** At the app's wish. Resolves to whether there was such an account. */
export function deleteUser(accounts: Accounts, id: number): Promise<boolean> {
  return accounts.store.transaction((transaction) => deleteUserWithin(accounts, transaction, id));
}

export async function deleteUserWithin(
  { store, hooks }: Accounts,
  transaction: StoreTransaction,
  id: number,
): Promise<boolean> {
  const found = await findLiveUser(transaction, id);
  if (!found) return false;
  await hooks.onDelete?.(toUser(found), transaction.native);
  const user = await transaction.lockUser(found.id);
  if (user?.deletedAt !== null) return false;
  await erase(store, transaction, user);
  await logOperatorEvent(transaction, 'account_deleted', user.id);
  return true;
}

/** The id stays, for other people's history. So does a username in lower case, so that nobody can pose as its owner. */
async function erase(
  store: AccountStore,
  records: Records,
  { id, username, externalId }: UserRecord,
): Promise<void> {
  await endSessions(store, records, { userId: id }, 'account_deleted');
  await forgetPasskeyNames(records, id);
  for (const collection of ['passkeys', 'recoveryCodes', 'appKeys'] as const)
    await records.delete(collection, { userId: id });
  const now = nowSeconds();
  await records.update(
    'users',
    { id },
    {
      username: '',
      name: null,
      handle: newToken(),
      lastSignInAt: null,
      updatedAt: now,
      deletedAt: now,
      // An email address is personal data, and a linked user's name is the app's to give out. No username has a space.
      ...((externalId || isEmail(username)) && { usernameKey: `deleted ${id}` }),
      ...(externalId && { externalId: null }),
    },
  );
}
