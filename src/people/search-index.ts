import type { Queries } from '../database/dialect.ts';
import type { Tables } from '../database/tables.ts';
import type { Person } from './schemas.ts';
import { fold, nameEndings, shortenings, toTerm } from './search-terms.ts';

/** Replaces the terms under which a person is found. */
export async function indexPerson(queries: Queries, { id, username, displayName }: Person): Promise<void> {
  const rowsOf = (kind: Tables['search_terms']['kind'], texts: string[]): Tables['search_terms'][] => {
    // Long texts are cut, which can make two of them the same.
    const terms = new Map(texts.map(toTerm).map((term) => [term.toString('hex'), term]));
    return [...terms.values()].map((term) => ({ kind, term, user_id: id }));
  };
  const key = fold(username);
  const rows = [
    ...rowsOf('username', [key]),
    ...rowsOf('shortened', shortenings(key)),
    ...rowsOf('name', displayName === username ? [] : nameEndings(fold(displayName))),
  ];
  await queries.deleteFrom('search_terms').where('user_id', '=', id).execute();
  await queries.insertInto('search_terms').values(rows).execute();
}
