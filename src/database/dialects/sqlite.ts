import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import {
  type LimitNode,
  type SelectModifierNode,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  sql,
} from 'kysely';
import type { Dialect } from '../dialect.ts';
import { DatabaseError, type Failure } from '../errors.ts';
import { SQLITE_BULK } from './bulk.ts';
import { plainlyEquals, readNames } from './shared.ts';
import { Checkpoints } from './sqlite-checkpoints.ts';
import { connectionTo } from './sqlite-connection.ts';
import type { SqliteFile, SqliteSource } from './sqlite-drivers/driver.ts';
import { findHostDriver } from './sqlite-drivers/host-driver.ts';
import { openSqlite } from './sqlite-drivers/open-file.js';
import { findMissingPermissions, isOutOfSight } from './sqlite-permissions.ts';
import { ThreadedReader } from './sqlite-reader.ts';
import { SQLITE_STATEMENTS } from './sqlite-statements.ts';

const IN_MEMORY = ':memory:';
// SQLite waits for a lock by blocking the whole process, so longer waits are left to `Database.retrying`.
const BUSY_TIMEOUT_MS = 5;
// Opening is not retried, and may have to wait for another process that is recovering the log.
const OPENING_TIMEOUT_MS = 5000;
// For new files. A payment changes a page in each of several indexes, and every such page is written whole.
const PAGE_BYTES = 2048;
// The operating system caches the file too, so a larger cache would cost memory and gain no speed.
const CACHE_KIB = 16_000;
// The log grows while a long read, such as an audit, runs. Afterwards it is cut back to this.
const MAX_RESTING_LOG_BYTES = 144 * 1024 * 1024;

// SQLite's result codes: https://sqlite.org/rescode.html. Tessera's driver gives the number, and better-sqlite3 the name.
const FAILURES: [number: number, name: string, failure: Failure][] = [
  [5, 'SQLITE_BUSY', 'conflict'],
  [8, 'SQLITE_READONLY', 'readOnly'],
  [10, 'SQLITE_IOERR', 'unavailable'],
  [13, 'SQLITE_FULL', 'full'],
  [14, 'SQLITE_CANTOPEN', 'unavailable'],
  [15, 'SQLITE_PROTOCOL', 'conflict'],
  [1555, 'SQLITE_CONSTRAINT_PRIMARYKEY', 'duplicate'],
  [2067, 'SQLITE_CONSTRAINT_UNIQUE', 'duplicate'],
];

function classify(error: Error & { code?: unknown; errcode?: unknown }): Failure | undefined {
  const [errcode, code] = [Number(error.errcode), String(error.code)];
  if (Number.isNaN(errcode) && !code.startsWith('SQLITE_')) return undefined;
  if (error.message.startsWith('no such table')) return 'missing';
  // An extended code has the general code that it refines as its low byte, and at the start of its name.
  return FAILURES.find(
    ([number, name]) => number === errcode || number === (errcode & 0xff) || code.startsWith(name),
  )?.[2];
}

class Compiler extends SqliteQueryCompiler {
  // Given a bare parameter as its limit, SQLite plans a statement anew each time that it runs.
  protected override visitLimit(node: LimitNode): void {
    super.visitLimit(node);
    this.append(' + 0');
  }

  // A writer's lock covers every row, so FOR UPDATE has nothing left to do.
  protected override visitSelectModifier(node: SelectModifierNode): void {
    if (node.modifier !== 'ForUpdate' && node.modifier !== 'SkipLocked') super.visitSelectModifier(node);
  }
}

function ensureFile(path: string, mayCreate: boolean): void {
  const exists = existsSync(path);
  if (exists && statSync(path).isDirectory())
    throw new Error(`${path} is a folder, and its URL must name a file`);
  // SQLite opens a file that it may not write, and fails at the first write. That suits only an audit or a backup.
  const denial = (mayCreate || isOutOfSight(path)) && findMissingPermissions(path);
  if (denial) throw new Error(denial);
  if (exists) return;
  if (!mayCreate) throw new DatabaseError('missing', `there is no file at ${path}`);
  mkdirSync(dirname(path), { recursive: true });
  // It will hold private notes and the session secret, so it is for its owner alone.
  writeFileSync(path, '', { flag: 'a', mode: 0o600 });
}

/** Adds the path and the permission to an error that a lack of permission may have caused. */
function explain(error: unknown, path: string): unknown {
  if (!(error instanceof Error) || path === IN_MEMORY) return error;
  const failure = classify(error);
  const denial = (failure === 'readOnly' || failure === 'unavailable') && findMissingPermissions(path);
  if (denial) error.message += `: ${denial}`;
  return error;
}

function openFile(source: SqliteSource): SqliteFile {
  const file = openSqlite(source, { timeout: OPENING_TIMEOUT_MS });
  file.exec('pragma synchronous = FULL');
  // Only macOS needs this: its plain fsync stops at the drive's cache.
  file.exec('pragma fullfsync = ON');
  file.exec('pragma foreign_keys = ON');
  file.exec(`pragma page_size = ${PAGE_BYTES}`);
  file.exec(`pragma cache_size = -${CACHE_KIB}`);
  file.exec(`pragma journal_size_limit = ${MAX_RESTING_LOG_BYTES}`);
  file.exec(`pragma busy_timeout = ${BUSY_TIMEOUT_MS}`);
  return file;
}

export function sqliteDialect(path: string, mayCreate: boolean, isHosted = false): Dialect {
  if (path !== IN_MEMORY) ensureFile(path, mayCreate);
  // SQLite would read a relative path that begins with `file:` as a URI.
  const source =
    path === IN_MEMORY
      ? { path }
      : { path: resolve(path), hostDriver: isHosted ? findHostDriver() : undefined };
  try {
    return dialectOn(openFile(source), source, path);
  } catch (error) {
    throw explain(error, path);
  }
}

function dialectOn(file: SqliteFile, source: SqliteSource, path: string): Dialect {
  const checkpoints = new Checkpoints(file, source);
  const connection = connectionTo(file, checkpoints, (error) => explain(error, path));
  const readers = new Set<ThreadedReader>();
  function connectReader(): ThreadedReader {
    const reader = new ThreadedReader(source);
    readers.add(reader);
    reader.ended.then(() => readers.delete(reader));
    return reader;
  }
  return {
    kysely: {
      createQueryCompiler: () => new Compiler(),
      createAdapter: () => new SqliteAdapter(),
      createIntrospector: (queries) => new SqliteIntrospector(queries),
    },
    isEmbedded: true,
    connect: () => connection,
    connectReader: path === IN_MEMORY ? undefined : connectReader,
    // A writer takes the file's lock at once: upgrading later can fail without waiting for its turn.
    begin: (kind) => [kind === 'write' ? 'begin immediate' : 'begin'],
    async close() {
      await checkpoints.idle();
      // Only the connection that closes last folds the log into the file, and a reader cannot.
      for (const reader of readers) reader.close();
      await Promise.all([...readers].map(({ ended }) => ended));
      if (file.isOpen) file.close();
    },
    classify,
    types: {
      generatedId: sql`integer primary key autoincrement`,
      integer: sql`integer`,
      text: sql`text`,
      shortText: () => sql`text`,
      bytes: () => sql`blob`,
    },
    hasPartialIndexes: true,
    namesIndexesByTable: false,
    withTableOptions: (table, isClustered) =>
      table.modifyEnd(isClustered ? sql`strict, without rowid` : sql`strict`),
    ...SQLITE_STATEMENTS,
    bulk: SQLITE_BULK,
    deletionLock: 'forUpdate',
    rowLock: 'forUpdate',
    equalsOnItsIndex: plainlyEquals,
    listTables: (queries) =>
      readNames(queries, sql`select lower(name) as name from sqlite_master where type in ('table', 'view')`),
    withMigrationLock: (queries, migrate) => queries.transaction().execute(migrate),
    async prepare(queries) {
      // The file remembers this mode, but a copy made with VACUUM INTO or a dump has lost it.
      await sql`pragma journal_mode = WAL`.execute(queries);
    },
    isReadOnly: async () => false,
    findRisks: async () => [],
  };
}
