import { SqlStore } from '../accounts/store/sql-store.ts';
import type { AccountStore } from '../accounts/store/store.ts';
import { ApiError } from '../api/errors.ts';
import type { Database } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import { DatabaseOpenError, failureOf } from '../database/errors.ts';
import { readVersion, SCHEMA_VERSION } from '../database/migrate.ts';
import { type OpenOptions, openDatabase } from '../database/open.ts';
import { CommandError } from './command-error.ts';
import { readDatabaseUrl } from './settings/config.ts';
import type { Environment } from './settings/variables.ts';

type Work<T> = (database: Database) => Promise<T>;

export { readDatabaseUrl as databaseUrlOf };

export async function withDatabase<T>(url: string, options: OpenOptions, work: Work<T>): Promise<T> {
  const database = await openDatabase(url, { ...options, poolSize: 1 });
  try {
    return await work(database);
  } finally {
    await database.close();
  }
}

/** Runs a check without creating or migrating the database. It skips the check if the SQLite file does not exist. */
export async function checkBeforeMigrating(
  url: string,
  check: (queries: Queries) => Promise<void>,
): Promise<void> {
  await withDatabase(url, { existing: true, mayBeEmpty: true }, ({ queries }) => check(queries)).catch(
    (error) => {
      if (!(error instanceof DatabaseOpenError && failureOf(error.cause) === 'missing')) throw error;
    },
  );
}

/** Opens the database without creating or migrating it, which is safe beside a running server. */
export function withExistingDatabase<T>(env: Environment, work: Work<T>): Promise<T> {
  return withDatabase(readDatabaseUrl(env), { existing: true }, work);
}

/** A refusal by the rules that commands share with routes becomes the command's error. */
export function withCurrentDatabase<T>(env: Environment, work: Work<T>): Promise<T> {
  return withExistingDatabase(env, async (database) => {
    if ((await readVersion(database.queries)) < SCHEMA_VERSION)
      throw new CommandError(
        'The database is from an earlier version of Tessera. Run "tessera migrate", or start "tessera serve" once.',
      );
    return work(database).catch((error) =>
      Promise.reject(error instanceof ApiError ? new CommandError(error.message) : error),
    );
  });
}

export function withAccountStore<T>(env: Environment, work: (store: AccountStore) => Promise<T>): Promise<T> {
  return withCurrentDatabase(env, (database) => work(new SqlStore(database)));
}

export const noSuchUser = (name: string): CommandError =>
  new CommandError(`There is no user ${JSON.stringify(name)}.`);
