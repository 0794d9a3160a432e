import { SqlStore } from '../accounts/store/sql-store.ts';
import type { AccountStore } from '../accounts/store/store.ts';
import type { Database } from '../database/database.ts';
import { readVersion, SCHEMA_VERSION } from '../database/migrate.ts';
import { openDatabase } from '../database/open.ts';
import { withDefaults } from '../server/options.ts';
import { CommandError } from './command-error.ts';
import { readDatabaseUrl } from './config.ts';
import type { Environment } from './variables.ts';

/** For commands that work beside a running server. They create and migrate nothing. */
export async function withExistingDatabase<T>(
  env: Environment,
  work: (database: Database) => Promise<T>,
): Promise<T> {
  const { databaseUrl } = withDefaults({ databaseUrl: readDatabaseUrl(env) });
  const database = await openDatabase(databaseUrl, { existing: true, poolSize: 1 });
  try {
    return await work(database);
  } finally {
    await database.close();
  }
}

export function withAccountStore<T>(env: Environment, work: (store: AccountStore) => Promise<T>): Promise<T> {
  return withExistingDatabase(env, async (database) => {
    if ((await readVersion(database.queries)) < SCHEMA_VERSION)
      throw new CommandError(
        'The database is from an earlier version of Tessera. Start "tessera serve" once, which migrates it.',
      );
    return work(new SqlStore(database));
  });
}
