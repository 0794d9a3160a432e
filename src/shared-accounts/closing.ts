// Closing a shared account, and what becomes of one whose last owner an organiser deletes.

import type { Accounts } from '../accounts/accounts.ts';
import { storeTransactionOn } from '../accounts/store/sql-store.ts';
import { deleteUserWithin } from '../accounts/users/deletion.ts';
import { type Actor, actingAs } from '../actors/actor.ts';
import { lockAndAuthorize } from '../actors/authorization.ts';
import { suspendedAccount } from '../actors/members.ts';
import { ApiError } from '../api/errors.ts';
import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { lockAccounts } from '../ledger/accounts.ts';
import { MINT } from '../ledger/transfers.ts';
import { notify } from '../notifications/notify.ts';
import { cancelFlood } from '../payments/transactions/cancelling.ts';
import {
  findLimitRefusal,
  findMemberships,
  isLastOwner,
  requireOwner,
  updateMembership,
} from './memberships.ts';
import { getAccount } from './reading.ts';
import type { SharedAccountServices } from './services.ts';

/** As with a person's deletion, its balance goes to the mint. */
export async function closeSharedAccount(
  { database, accounts }: SharedAccountServices,
  actor: Actor,
  accountId: number,
): Promise<void> {
  const ownerId = actor.accountId;
  const members = await findMemberships(database.queries, { account_id: accountId });
  await checkMayClose(database.queries, ownerId, accountId);
  await cancelFlood(database, actingAs(accountId));
  await database.transaction(async (transaction) => {
    await lockAndAuthorize(transaction, actor, [MINT, accountId, ...members.map(({ user_id }) => user_id)]);
    await checkMayClose(transaction.queries, ownerId, accountId);
    await close(accounts, transaction, accountId, ownerId);
  });
}

/** Closing costs an owner nothing. So it must not write off a debt, or put the money out of the staff's reach. */
async function checkMayClose(queries: Queries, ownerId: number, accountId: number): Promise<void> {
  requireOwner(await findMemberships(queries, { account_id: accountId }), ownerId);
  const { balance, suspended } = await getAccount(queries, ownerId, accountId);
  if (suspended) throw suspendedAccount();
  if (balance < 0)
    throw new ApiError(409, 'account_in_debt', 'Pay off its debt first, or ask an organiser to delete it.');
}

/** The accounts that deleting this one changes: a person's shared accounts, or a shared account's members. */
export async function findLinkedIds(queries: Queries, id: number): Promise<number[]> {
  const rows = queries.selectFrom('account_members');
  const accounts = rows.select('account_id as id').where('user_id', '=', id);
  const linked = await accounts.unionAll(rows.select('user_id as id').where('account_id', '=', id)).execute();
  return linked.map((row) => row.id);
}

/**
 * Comes before an organiser's deletion of an account, with that account's lock. Of a shared account, it tells the members.
 * Of a person, it passes on each account that they alone own, so that nobody can make themselves impossible to delete.
 */
export async function prepareDeletion(
  accounts: Accounts,
  transaction: DatabaseTransaction,
  id: number,
  organiserId: number,
): Promise<void> {
  const { queries } = transaction;
  await lockAccounts(queries, await findLinkedIds(queries, id));
  await dismissMembers(transaction, id, organiserId);
  for (const own of await findMemberships(queries, { user_id: id })) {
    const { account_id: accountId } = own;
    if (!isLastOwner(await findMemberships(queries, { account_id: accountId }), own)) continue;
    if (!(await promoteHeir(transaction, accountId, organiserId)))
      await close(accounts, transaction, accountId, organiserId);
  }
}

/** The heir is the spender who has been there longest, or else such a viewer. Gives whether anyone could take it. */
async function promoteHeir(
  transaction: DatabaseTransaction,
  accountId: number,
  byId: number,
): Promise<boolean> {
  const { queries } = transaction;
  const members = await findMemberships(queries, { account_id: accountId });
  for (const heir of ['spender', 'viewer'].flatMap((role) => members.filter((one) => one.role === role))) {
    const { user_id } = heir;
    const locked = await lockAccounts(queries, [user_id]);
    if (await findLimitRefusal(queries, user_id, { accountId, role: 'owner' })) continue;
    await updateMembership(queries, heir, { role: 'owner', daily_limit: null });
    await notify(transaction, locked, [
      { user_id, type: 'account_role_changed', actor_id: byId, subject_id: accountId },
    ]);
    return true;
  }
  return false;
}

async function close(
  accounts: Accounts,
  transaction: DatabaseTransaction,
  accountId: number,
  byId: number,
): Promise<void> {
  await dismissMembers(transaction, accountId, byId);
  await deleteUserWithin(accounts, storeTransactionOn(transaction), accountId);
}

async function dismissMembers(
  transaction: DatabaseTransaction,
  accountId: number,
  byId: number,
): Promise<void> {
  const { queries } = transaction;
  const userIds = (await findMemberships(queries, { account_id: accountId })).map(({ user_id }) => user_id);
  if (userIds.length === 0) return;
  const locked = await lockAccounts(queries, userIds);
  await queries.deleteFrom('account_members').where('account_id', '=', accountId).execute();
  await notify(
    transaction,
    locked,
    userIds
      .filter((user_id) => user_id !== byId)
      .map((user_id) => ({ user_id, type: 'account_left', actor_id: byId, subject_id: accountId })),
  );
}
