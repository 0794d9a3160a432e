import { nowSeconds } from '../../base/time.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { getPerson } from '../../people/persons.ts';
import { indexPerson } from '../../people/search/search-index.ts';

export type Names = Partial<Record<'first_name' | 'last_name', string | null>>;

/** Gives whether anything changed. The name from sign-up goes too, or it would show once the others are cleared. */
export async function rename(
  transaction: DatabaseTransaction,
  userId: number,
  names: Names,
): Promise<boolean> {
  const { queries } = transaction;
  const before = await getPerson(queries, userId);
  await queries.updateTable('profiles').set(names).where('user_id', '=', userId).execute();
  await queries
    .updateTable('users')
    .set({ name: null, updated_at: nowSeconds() })
    .where('id', '=', userId)
    .execute();
  await indexPerson(transaction, userId);
  const after = await getPerson(queries, userId);
  return (['firstName', 'lastName', 'displayName'] as const).some((name) => before[name] !== after[name]);
}
