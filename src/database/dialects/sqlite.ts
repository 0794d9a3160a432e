import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import {
  CompiledQuery,
  type DatabaseConnection,
  type SelectModifierNode,
  type SqliteDatabase,
  SqliteDialect,
  SqliteDriver,
  SqliteQueryCompiler,
  type SqliteStatement,
  sql,
  type TransactionSettings,
} from 'kysely';
import type { Dialect } from '../dialect.ts';
import { insertWithReturning } from './shared.ts';

// SQLite waits for a lock by blocking the whole process, so longer waits are left to `Database.retrying`.
const BUSY_TIMEOUT_MS = 5;
const MAX_CACHED_STATEMENTS = 500;
const MAX_CACHED_STATEMENT_LENGTH = 4000;

// A writer takes the file's lock at once: upgrading later can fail without waiting for its turn.
class WriteLockingDriver extends SqliteDriver {
  override async beginTransaction(
    connection: DatabaseConnection,
    settings?: TransactionSettings,
  ): Promise<void> {
    const begin = settings?.accessMode === 'read only' ? 'begin' : 'begin immediate';
    await connection.executeQuery(CompiledQuery.raw(begin));
  }
}

// That lock covers every row, so FOR UPDATE has nothing left to do.
class LockFreeCompiler extends SqliteQueryCompiler {
  protected override visitSelectModifier(node: SelectModifierNode): void {
    if (node.modifier !== 'ForUpdate') super.visitSelectModifier(node);
  }
}

function withStatementCache(file: Sqlite.Database): SqliteDatabase {
  const statements = new Map<string, SqliteStatement>();
  return {
    close: () => file.close(),
    get inTransaction() {
      return file.inTransaction;
    },
    prepare(text) {
      if (statements.size >= MAX_CACHED_STATEMENTS) statements.clear();
      const statement = statements.get(text) ?? file.prepare(text);
      if (text.length <= MAX_CACHED_STATEMENT_LENGTH) statements.set(text, statement);
      return statement;
    },
  };
}

function openFile(path: string, mayCreate: boolean): Sqlite.Database {
  if (path !== ':memory:' && !existsSync(path)) {
    if (!mayCreate) throw new Error(`there is no file at ${path}`);
    mkdirSync(dirname(path), { recursive: true });
    // It will hold private notes and the session secret, so it is for its owner alone.
    writeFileSync(path, '', { flag: 'a', mode: 0o600 });
  }
  const file = new Sqlite(path);
  file.pragma('synchronous = FULL');
  // Only macOS needs this: its plain fsync stops at the drive's cache.
  file.pragma('fullfsync = ON');
  file.pragma('foreign_keys = ON');
  file.pragma(`busy_timeout = ${BUSY_TIMEOUT_MS}`);
  return file;
}

export function sqliteDialect(path: string, mayCreate: boolean): Dialect {
  const config = { database: withStatementCache(openFile(path, mayCreate)) };
  const stock = new SqliteDialect(config);
  return {
    kysely: {
      createDriver: () => new WriteLockingDriver(config),
      createQueryCompiler: () => new LockFreeCompiler(),
      createAdapter: () => stock.createAdapter(),
      createIntrospector: (queries) => stock.createIntrospector(queries),
    },
    types: {
      generatedId: sql`integer primary key autoincrement`,
      integer: sql`integer`,
      text: sql`text`,
      shortText: () => sql`text`,
      bytes: () => sql`blob`,
    },
    withTableOptions: (table) => table.modifyEnd(sql`strict`),
    insertRows: insertWithReturning,
    async withMigrationLock(queries, migrate) {
      // The file remembers this mode, and setting it takes a lock too.
      await sql`pragma journal_mode = WAL`.execute(queries);
      await queries.transaction().execute(migrate);
    },
    classify({ code }) {
      if (code === 'SQLITE_CONSTRAINT_UNIQUE' || code === 'SQLITE_CONSTRAINT_PRIMARYKEY') return 'duplicate';
      if (/^SQLITE_BUSY/.test(String(code))) return 'conflict';
      return /^SQLITE_(FULL|IOERR)/.test(String(code)) ? 'unavailable' : undefined;
    },
  };
}
