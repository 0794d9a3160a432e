import { insertUserWithoutPasskey } from '../accounts/ceremonies/sign-up.ts';
import { usernameTaken } from '../accounts/refusals.ts';
import { storeTransactionOn } from '../accounts/store/sql-store.ts';
import { readUsername, usernameKey } from '../accounts/users/usernames.ts';
import type { Actor } from '../actors/actor.ts';
import { lockAndAuthorize } from '../actors/authorization.ts';
import { ApiError, blankField } from '../api/errors.ts';
import { MAX_NAME_CHARACTERS, readLine } from '../api/text.ts';
import { nowSeconds } from '../base/time.ts';
import { createProfile } from '../people/profiles.ts';
import { findLimitRefusal } from './memberships.ts';
import { getAccount } from './reading.ts';
import type { NewSharedAccount, SharedAccount } from './schemas.ts';
import type { SharedAccountServices } from './services.ts';

/** It gets no starting balance and no credit, or anyone could make money by opening accounts. */
export async function openSharedAccount(
  { database, accounts, allowsNewSharedAccounts }: SharedAccountServices,
  actor: Actor,
  input: NewSharedAccount,
): Promise<SharedAccount> {
  if (!(await allowsNewSharedAccounts()))
    throw new ApiError(403, 'shared_accounts_off', 'This site takes no new shared accounts.');
  const username = readUsername(input.username, accounts.settings);
  const name = readLine('name', input.name, MAX_NAME_CHARACTERS);
  if (name === null) throw blankField('name');
  if (await accounts.inviteHooks?.isReserved(usernameKey(username))) throw usernameTaken(username);

  const ownerId = actor.accountId;
  return database.transaction(async (transaction) => {
    const { queries, insertRows } = transaction;
    await lockAndAuthorize(transaction, actor);
    const refusal = await findLimitRefusal(queries, ownerId, { role: 'owner' });
    if (refusal) throw refusal;
    const now = nowSeconds();
    const id = await insertUserWithoutPasskey(storeTransactionOn(transaction), username, name, now);
    await createProfile(transaction, id, { is_shared: 1 });
    await insertRows('ledger_accounts', [{ id, balance: 0, credit_limit: 0, is_shared: 1 }]);
    await insertRows('account_members', [
      { account_id: id, user_id: ownerId, role: 'owner', created_at: now },
    ]);
    return getAccount(queries, ownerId, id);
  });
}
