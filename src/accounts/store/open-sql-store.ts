import type { Kysely } from 'kysely';
import { guardAgainstReentry } from './reentry.ts';
import type { AnyTables } from './sql-records.ts';
import type { AccountStore } from './store.ts';

/** The transaction that the SQL store passes to hooks. */
export interface SqlTransaction<Tables = AnyTables> {
  queries: Kysely<Tables>;
}

export interface SqlAccountStore<Tables = AnyTables> extends AccountStore<SqlTransaction<Tables>> {
  close(): Promise<void>;
}

/**
 * Connects, and creates or migrates the tables whose names start with `tessera_`. An app's own tables may share the
 * database.
 *
 * @param url `sqlite:PATH`, `postgres://…` or `mysql://…`.
 * @example
 * const store = await openSqlStore('sqlite:./accounts.db');
 */
export async function openSqlStore<Tables = AnyTables>(
  url: string,
  { poolSize }: { poolSize?: number } = {},
): Promise<SqlAccountStore<Tables>> {
  // An app with another store never loads any of this.
  const { openDatabase } = await import('../../database/open.ts');
  const { PLUGIN_SCHEMA } = await import('../../database/schemas.ts');
  const { SqlStore } = await import('./sql-store.ts');
  const database = await openDatabase(url, { poolSize, schema: PLUGIN_SCHEMA, isHosted: true });
  const sqlStore = new SqlStore(database, PLUGIN_SCHEMA.prefix);
  // Hooks query the app's tables, whose types only the app knows, hence the cast.
  const store = sqlStore as AccountStore as AccountStore<SqlTransaction<Tables>>;
  return { ...guardAgainstReentry(store), close: () => sqlStore.drain().then(() => database.close()) };
}
