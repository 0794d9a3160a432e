import type { Progress } from '../base/progress.ts';
import type { Database } from './database.ts';
import type { Dialect, Queries } from './dialect.ts';
import { failureOf } from './errors.ts';
import { SchemaTools } from './migrations/schema-tools.ts';
import { type Schema, SERVER_SCHEMA } from './schemas.ts';
import { OPENING_PATIENCE_MS } from './timeouts.ts';

export const SCHEMA_VERSION = SERVER_SCHEMA.migrations.length;

const versionTableOf = ({ prefix }: Schema) => `${prefix}migrations` as 'migrations';

export interface MigrationWatcher {
  /** Is called before each migration that is applied. */
  onMigration?(version: number): void;
  /** Is told how far a long one has come. */
  progress?: Progress;
}

export function migrate(
  database: Database,
  schema = SERVER_SCHEMA,
  watcher: MigrationWatcher = {},
): Promise<void> {
  const { queries, untimedQueries, dialect } = database;
  return database.retrying(async () => {
    await dialect.prepare?.(queries);
    // A current database needs no lock, no free space and no right to create tables.
    if ((await readKnownVersion(queries, schema)) === schema.migrations.length) return;
    await dialect.withMigrationLock(untimedQueries, (locked) =>
      applyMissing(locked, dialect, schema, watcher),
    );
  }, OPENING_PATIENCE_MS);
}

/** Any released version will do, so that a backup can be audited as it is. */
export async function checkInstalled({ queries }: Database): Promise<void> {
  if ((await readKnownVersion(queries, SERVER_SCHEMA)) === 0)
    throw new Error('it has no tables of Tessera\'s; "tessera serve" makes them');
}

export async function readVersion(queries: Queries, schema = SERVER_SCHEMA): Promise<number> {
  const latest = await queries
    .selectFrom(versionTableOf(schema))
    .select('version')
    .orderBy('version', 'desc')
    .executeTakeFirst();
  return latest?.version ?? 0;
}

async function applyMissing(
  queries: Queries,
  dialect: Dialect,
  schema: Schema,
  { onMigration, progress }: MigrationWatcher,
): Promise<void> {
  const tools = new SchemaTools(queries, dialect, progress);
  await tools.createTable(versionTableOf(schema), (table) =>
    table
      .ifNotExists()
      .addColumn('version', dialect.types.integer, (column) => column.primaryKey())
      .addColumn('applied_at', dialect.types.integer, (column) => column.notNull()),
  );
  let version = checkKnown(await readVersion(queries, schema), schema);
  for (const migration of schema.migrations.slice(version)) {
    version += 1;
    onMigration?.(version);
    await migration(tools);
    const row = { version, applied_at: Math.floor(Date.now() / 1000) };
    await queries.insertInto(versionTableOf(schema)).values(row).execute();
  }
}

async function readKnownVersion(queries: Queries, schema: Schema): Promise<number> {
  const version = await readVersion(queries, schema).catch((error) =>
    failureOf(error) === 'missing' ? 0 : Promise.reject(error),
  );
  return checkKnown(version, schema);
}

function checkKnown(version: number, { migrations }: Schema): number {
  if (version <= migrations.length) return version;
  throw new Error(
    `it is from a newer version of Tessera (schema ${version}, and this one knows ${migrations.length}); upgrade Tessera`,
  );
}
