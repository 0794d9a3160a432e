import { logOperatorEvent } from '../accounts/security-log.ts';
import { storeTransactionOn } from '../accounts/store/sql-store.ts';
import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';

export function findTokens(queries: Queries, userId: number) {
  return queries
    .selectFrom('tokens')
    .select(['id', 'name', 'scopes', 'created_at'])
    .where('user_id', '=', userId)
    .orderBy('id')
    .execute();
}

export async function deleteTokens(queries: Queries, tokens: readonly { id: number }[]): Promise<void> {
  const ids = tokens.map(({ id }) => id);
  if (ids.length === 0) return;
  // This waits for the tokens' payments that are under way, so the next statement finds their rows too.
  await queries.deleteFrom('tokens').where('id', 'in', ids).execute();
  await queries.deleteFrom('token_spendings').where('token_id', 'in', ids).execute();
}

/** Ends a person's tokens, each with a row in the security log. A lost role ends only those that can grant. */
export async function endTokens(
  transaction: DatabaseTransaction,
  userId: number,
  reason: 'account_recovered' | 'account_suspended' | 'role_lost',
): Promise<void> {
  const held = await findTokens(transaction.queries, userId);
  const ended = held.filter(({ scopes }) => reason !== 'role_lost' || scopes.split(' ').includes('grant'));
  await deleteTokens(transaction.queries, ended);
  for (const { name, created_at } of ended) {
    const facts = { reason, subjectName: name, subjectCreatedAt: created_at };
    await logOperatorEvent(storeTransactionOn(transaction), 'token_revoked', userId, facts);
  }
}

/** For the deletion of an account. */
export async function leaveTokens({ queries }: DatabaseTransaction, userId: number): Promise<void> {
  await deleteTokens(queries, await findTokens(queries, userId));
}
