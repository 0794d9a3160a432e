import type { DatabaseTransaction } from '../../database/transaction.ts';
import { searchTermsOf } from '../../names/search-terms.ts';
import { getPerson } from '../persons.ts';

/** Replaces the terms under which a person is found. */
export async function indexPerson({ queries, dialect }: DatabaseTransaction, userId: number): Promise<void> {
  const terms = searchTermsOf(await getPerson(queries, userId));
  await queries.deleteFrom('search_terms').where('user_id', '=', userId).execute();
  await dialect.insertRows(queries, 'search_terms', terms);
}
