import type { DatabaseTransaction } from '../../database/transaction.ts';
import { searchTermsOf } from '../../names/search-terms.ts';
import { sortNameOf } from '../../names/sort-name.ts';
import { getPerson } from '../persons.ts';

/** Replaces the terms under which a person is found, and the name by which they are sorted. */
export async function indexPerson({ queries, dialect }: DatabaseTransaction, userId: number): Promise<void> {
  const person = await getPerson(queries, userId);
  await queries
    .updateTable('profiles')
    .set({ sort_name: sortNameOf(person.displayName) })
    .where('user_id', '=', userId)
    .execute();
  await queries.deleteFrom('search_terms').where('user_id', '=', userId).execute();
  await dialect.insertRows(queries, 'search_terms', searchTermsOf(person));
}
