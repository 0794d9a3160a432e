import { Database } from './database.ts';
import type { Dialect } from './dialect.ts';
import { checkMigrated, migrate } from './migrate.ts';

export const DATABASE_URL_FORM = /^(sqlite:.+|postgres(ql)?:\/\/.*|mysql:\/\/.*)$/;

export class DatabaseOpenError extends Error {
  override readonly name = 'DatabaseOpenError';
}

/** Connects and migrates. With `existing`, it creates and migrates nothing, and wants a current database. */
export async function openDatabase(url: string, { existing = false } = {}): Promise<Database> {
  let database: Database | undefined;
  try {
    if (!DATABASE_URL_FORM.test(url))
      throw new Error('its URL must be sqlite:PATH, postgres://… or mysql://…');
    database = new Database(await loadDialect(url, !existing));
    await (existing ? checkMigrated(database) : migrate(database));
    return database;
  } catch (cause) {
    await database?.close();
    // A refused connection to a host with two addresses has only a code.
    const reason = cause instanceof Error ? cause.message || ('code' in cause && cause.code) : cause;
    throw new DatabaseOpenError(`The database cannot be opened: ${reason}.`, { cause });
  }
}

// Only the driver in use is loaded.
async function loadDialect(url: string, mayCreate: boolean): Promise<Dialect> {
  if (url.startsWith('sqlite:')) {
    return (await import('./dialects/sqlite.ts')).sqliteDialect(
      url.replace(/^sqlite:(\/\/)?/, ''),
      mayCreate,
    );
  }
  if (url.startsWith('mysql:')) return (await import('./dialects/mysql.ts')).mysqlDialect(url);
  return (await import('./dialects/postgres.ts')).postgresDialect(url);
}
