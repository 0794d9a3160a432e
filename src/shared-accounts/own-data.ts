// What shared accounts hold about one person, for their export and their deletion.

import { ApiError } from '../api/errors.ts';
import { inPages } from '../api/paging.ts';
import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { lockAccounts } from '../ledger/accounts.ts';
import { toCredits } from '../ledger/amounts.ts';
import { MINT } from '../ledger/transfers.ts';
import { getPerson } from '../people/persons.ts';
import { findLinkedIds } from './closing.ts';
import { endMembership, findMemberships, isLastOwner } from './memberships.ts';
import { listAccounts } from './reading.ts';

const ROWS_PER_READ = 500;

export function exportSharedAccounts(queries: Queries, userId: number): Record<string, unknown> {
  async function* accounts(): AsyncGenerator<unknown> {
    yield* (await listAccounts(queries, userId)).accounts;
  }
  // The rest of such a payment is the shared account's, which the person may have left since.
  const spendings = queries
    .selectFrom('member_spendings')
    .select(['transfer_id as id', 'account_id as accountID', 'amount', 'spent_at as date'])
    .where('user_id', '=', userId)
    .orderBy('transfer_id')
    .limit(ROWS_PER_READ);
  return {
    sharedAccounts: accounts(),
    sharedAccountPayments: inPages(async (afterId) => {
      const rows = await spendings.where('transfer_id', '>', afterId).execute();
      return rows.map((row) => ({ ...row, amount: toCredits(row.amount) }));
    }),
  };
}

/**
 * Comes first in a deletion, so that all of its accounts are locked in their order. It refuses a last owner.
 * What the person has paid for a shared account stays in that account's books.
 */
export async function leaveSharedAccounts({ queries }: DatabaseTransaction, userId: number): Promise<void> {
  await lockAccounts(queries, [MINT, userId, ...(await findLinkedIds(queries, userId))]);
  for (const own of await findMemberships(queries, { user_id: userId })) {
    const { account_id } = own;
    // They may have been added to it while the locks above were awaited.
    await lockAccounts(queries, [account_id]);
    if (isLastOwner(await findMemberships(queries, { account_id }), own)) {
      const { username } = await getPerson(queries, account_id);
      const message = `You are the last owner of @${username}. Make someone else its owner, or close it.`;
      throw new ApiError(409, 'last_owner', message).withParams({ reason: 'leaving_site', username });
    }
    await endMembership(queries, own);
  }
}
