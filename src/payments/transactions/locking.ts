import type { Actor } from '../../actors/actor.ts';
import { lockAndAuthorize } from '../../actors/authorization.ts';
import type { Database } from '../../database/database.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import type { Account } from '../../ledger/accounts.ts';
import { getVisibleRow, type ReadRow } from './reading.ts';

/** Changes something about a transaction that the actor can see, while its parties' and the actor's accounts are locked. */
export async function changeVisible<T>(
  database: Pick<Database, 'queries' | 'transaction'>,
  actor: Actor,
  id: number,
  change: (
    transaction: DatabaseTransaction,
    row: ReadRow,
    accounts: ReadonlyMap<number, Account>,
  ) => Promise<T>,
): Promise<T> {
  const { actor_id, target_id } = await getVisibleRow(database.queries, actor.accountId, id);
  return database.transaction(async (transaction) => {
    const accounts = await lockAndAuthorize(transaction, actor, [actor_id, target_id]);
    return change(transaction, await getVisibleRow(transaction.queries, actor.accountId, id), accounts);
  });
}
