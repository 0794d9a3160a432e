import { setImmediate as nextTurn } from 'node:timers/promises';
import { chunksOf } from '../../base/lists.ts';
import { dialectOf } from '../dialect-of.ts';
import type { SchemaTools } from './schema-tools.ts';

const PEOPLE_PER_STEP = 500;
const TERMS_PER_WRITE = 2000;

/**
 * Makes everyone's search terms anew. Terms are derived data that must suit the search of the running version, so this
 * migration alone uses live code: a function of a name, which reads no table. It reads only the columns of schema 8.
 */
export async function rebuildSearchTerms({ queries, progress }: SchemaTools): Promise<void> {
  // An app that uses only the accounts need not load the table of letters.
  const { searchTermsOf } = await import('../../names/search-terms.ts');
  const { highestId } = await queries
    .selectFrom('users')
    .select(({ fn }) => fn.max<number | null>('id').as('highestId'))
    .executeTakeFirstOrThrow();
  const people = queries
    .selectFrom('users')
    .leftJoin('profiles', 'user_id', 'id')
    .select(['id', 'username', 'name', 'first_name', 'last_name'])
    .where('deleted_at', 'is', null)
    .orderBy('id')
    .limit(PEOPLE_PER_STEP);
  // Each step replaces its people's terms whole, so an attempt that was killed can simply start again.
  for (let doneId = 0; ; ) {
    const rows = await people.where('id', '>', doneId).execute();
    const lastId = rows.at(-1)?.id;
    if (lastId === undefined) return;
    progress('Indexing names', doneId, highestId ?? 0);
    await queries
      .deleteFrom('search_terms')
      .where('user_id', '>', doneId)
      .where('user_id', '<=', lastId)
      .execute();
    const terms = rows.flatMap(({ id, username, name, first_name, last_name }) => {
      const displayName = [first_name, last_name].filter(Boolean).join(' ') || name || username;
      return searchTermsOf({ id, username, displayName });
    });
    for (const some of chunksOf(terms, TERMS_PER_WRITE))
      await dialectOf(queries).insertRows(queries, 'search_terms', some);
    doneId = lastId;
    // SQLite never yields by itself, and the progress would not be shown.
    await nextTurn();
  }
}
