import type { Database } from './database.ts';
import type { Dialect, Queries } from './dialect.ts';
import { initialSchema } from './migrations/001-initial-schema.ts';
import { type Migration, SchemaTools } from './migrations/schema-tools.ts';

/** Append only: a migration's place in this list is its version, and a released one is never edited. */
const MIGRATIONS: readonly Migration[] = [initialSchema];

const PATIENCE_MS = 60_000;

export function migrate(database: Database): Promise<void> {
  const { queries, dialect } = database;
  return database.retrying(
    () => dialect.withMigrationLock(queries, (locked) => applyMissing(locked, dialect)),
    PATIENCE_MS,
  );
}

async function applyMissing(queries: Queries, dialect: Dialect): Promise<void> {
  const tools = new SchemaTools(queries, dialect);
  await tools.createTable('migrations', (table) =>
    table
      .ifNotExists()
      .addColumn('version', dialect.types.integer, (column) => column.primaryKey())
      .addColumn('applied_at', dialect.types.integer, (column) => column.notNull()),
  );
  let version = await readVersion(queries);
  for (const migration of MIGRATIONS.slice(version)) {
    await migration(tools);
    version += 1;
    const row = { version, applied_at: Math.floor(Date.now() / 1000) };
    await queries.insertInto('migrations').values(row).execute();
  }
}

export async function checkMigrated({ queries }: Database): Promise<void> {
  if ((await readVersion(queries)) < MIGRATIONS.length) {
    throw new Error('it is from an older version of Tessera; run "tessera serve" once to migrate it');
  }
}

async function readVersion(queries: Queries): Promise<number> {
  const latest = await queries
    .selectFrom('migrations')
    .select('version')
    .orderBy('version', 'desc')
    .executeTakeFirst();
  const version = latest?.version ?? 0;
  if (version <= MIGRATIONS.length) return version;
  throw new Error(
    `it is from a newer version of Tessera (schema ${version}, and this one knows ${MIGRATIONS.length}); upgrade Tessera`,
  );
}
