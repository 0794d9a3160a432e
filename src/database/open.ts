import { Database } from './database.ts';
import type { Dialect } from './dialect.ts';
import { tlsAdvice } from './dialects/tls.ts';
import { DatabaseOpenError, failureOf, reasonOf } from './errors.ts';
import { checkNoForeignTables } from './foreign-tables.ts';
import { checkInstalled, type MigrationWatcher, migrate } from './migrate.ts';
import type { Schema } from './schemas.ts';
import { BROKEN_URL, isCutInPassword, mayBeCutInPassword } from './url.ts';

export const DATABASE_URL_FORM = /^(sqlite:.+|postgres(ql)?:\/\/.*|mysql:\/\/.*)$/;

export const DEFAULT_POOL_SIZE = 10;
export const MAX_POOL_SIZE = 1000;

export interface OpenOptions extends MigrationWatcher {
  /** Creates and migrates nothing, so the schema may be an older one. */
  existing?: boolean;
  /** With `existing`: it need not have Tessera's tables. */
  mayBeEmpty?: boolean;
  /** Tessera runs inside another program, which may open the same SQLite file with a driver of its own. */
  isHosted?: boolean;
  poolSize?: number;
  schema?: Schema;
}

/** Connects and migrates. */
export async function openDatabase(
  url: string,
  {
    existing = false,
    mayBeEmpty = false,
    isHosted = false,
    poolSize = DEFAULT_POOL_SIZE,
    schema,
    ...watcher
  }: OpenOptions = {},
): Promise<Database> {
  let database: Database | undefined;
  try {
    if (!DATABASE_URL_FORM.test(url))
      throw new Error('its URL must be sqlite:PATH, postgres://… or mysql://…');
    if (!Number.isInteger(poolSize) || poolSize < 1 || poolSize > MAX_POOL_SIZE)
      throw new Error(`its pool size must be a whole number from 1 to ${MAX_POOL_SIZE}, not ${poolSize}`);
    database = new Database(await loadDialect(url, !existing, isHosted), poolSize);
    // Tables with a prefix are meant to share a database with another program's.
    if (!schema?.prefix) await checkNoForeignTables(database);
    if (!existing) await migrate(database, schema, watcher);
    else if (!mayBeEmpty) await checkInstalled(database);
    return database;
  } catch (cause) {
    await database?.close();
    throw new DatabaseOpenError(`The database cannot be opened: ${explainOpenFailure(cause, url)}.`, {
      cause,
    });
  }
}

export function explainOpenFailure(error: unknown, url: string): string {
  const reason = reasonOf(error).replace(/\.$/, '');
  if (/^(Invalid URL|URI malformed)/.test(reason)) return BROKEN_URL;
  // The reason would name the host, which may be a part of the password.
  if (/^(getaddrinfo|connect) E/.test(reason) && mayBeCutInPassword(url))
    return `it cannot be reached, or ${BROKEN_URL}`;
  if (/password authentication failed|using password: YES/.test(reason) && /%.*@/.test(url))
    return `${reason}; if the password itself has a %, write that as %25`;
  if (failureOf(error) === 'locked')
    return 'it must be migrated, but another process, such as a backup or an audit, keeps its tables locked';
  return `${reason}${tlsAdvice(reason)}`;
}

// Only the driver in use is loaded.
export async function loadDialect(url: string, mayCreate: boolean, isHosted = false): Promise<Dialect> {
  if (url.startsWith('sqlite:')) {
    return (await import('./dialects/sqlite.ts')).sqliteDialect(
      url.replace(/^sqlite:(\/\/)?/, ''),
      mayCreate,
      isHosted,
    );
  }
  if (isCutInPassword(url)) throw new Error(BROKEN_URL);
  if (url.startsWith('mysql:')) return (await import('./dialects/mysql.ts')).mysqlDialect(url);
  return (await import('./dialects/postgres.ts')).postgresDialect(url);
}
