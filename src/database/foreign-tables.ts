import { CATALOG } from './catalog.ts';
import type { Database } from './database.ts';
import type { Queries } from './dialect.ts';
import { failureOf, reasonOf } from './errors.ts';

import { OPENING_PATIENCE_MS } from './timeouts.ts';

const OWN_NAMES = [...CATALOG.map(({ name }) => name), 'migrations'];

export function foreignTablesError([first, ...others]: readonly string[]): Error {
  const list = others.length > 0 ? ` (nor ${others.length > 1 ? 'are' : 'is'} ${others.join(', ')})` : '';
  return new Error(
    `the table ${first} already exists and is not Tessera's${list}. Tessera needs a database of its own. ` +
      'If this one is the Express backend\'s, name an empty one, and copy the site into that with "tessera import"',
  );
}

/** Refuses another program's database before anything is written to it, since MySQL could not take that back. */
export function checkNoForeignTables(database: Database): Promise<void> {
  const { queries, dialect } = database;
  return database.retrying(async () => {
    const existing = await dialect.listTables(queries);
    const clashing = OWN_NAMES.filter((name) => existing.includes(name));
    // Tessera makes that table first. It is read last, so that another start's new tables are not taken for foreign ones.
    if (clashing.length > 0 && !(await hasOwnMigrationsTable(queries))) throw foreignTablesError(clashing);
  }, OPENING_PATIENCE_MS);
}

/** Many frameworks keep a table of this name, with other columns. */
async function hasOwnMigrationsTable(queries: Queries): Promise<boolean> {
  try {
    await queries
      .selectFrom('migrations')
      .select(['migrations.version', 'migrations.applied_at'])
      .limit(1)
      .execute();
    return true;
  } catch (error) {
    if (failureOf(error) === 'missing' || /migrations\.(version|applied_at)/.test(reasonOf(error)))
      return false;
    throw error;
  }
}
