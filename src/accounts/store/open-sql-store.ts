import type { Kysely } from 'kysely';
import { openDatabase } from '../../database/open.ts';
import { PLUGIN_SCHEMA } from '../../database/schemas.ts';
import { refusingReentry } from './reentry.ts';
import type { AnyTables } from './sql-records.ts';
import { SqlStore } from './sql-store.ts';
import type { AccountStore } from './store.ts';

/** What the SQL store gives to hooks. */
export interface SqlTransaction<Tables = AnyTables> {
  queries: Kysely<Tables>;
}

export interface SqlAccountStore<Tables = AnyTables> extends AccountStore<SqlTransaction<Tables>> {
  close(): Promise<void>;
}

/**
 * Connects, and creates or migrates tables whose names start with `tessera_`. An app's own may stand beside them.
 *
 * @param url `sqlite:PATH`, `postgres://…` or `mysql://…`.
 * @example
 * const store = await openSqlStore('sqlite:./accounts.db');
 */
export async function openSqlStore<Tables = AnyTables>(
  url: string,
  { poolSize }: { poolSize?: number } = {},
): Promise<SqlAccountStore<Tables>> {
  const database = await openDatabase(url, { poolSize, schema: PLUGIN_SCHEMA });
  // The hooks' queries are about the app's tables, which only the app can name.
  const store = new SqlStore(database, PLUGIN_SCHEMA.prefix) as AccountStore as AccountStore<
    SqlTransaction<Tables>
  >;
  return { ...refusingReentry(store), close: () => database.close() };
}
