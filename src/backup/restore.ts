import { mkdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Progress } from '../base/progress.ts';
import { tablesAt } from '../database/catalog.ts';
import type { Database } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import { reasonOf } from '../database/errors.ts';
import { hasRows, loadRows, reserveIds } from '../database/loading.ts';
import { migrate, SCHEMA_VERSION } from '../database/migrate.ts';
import { openDatabase } from '../database/open.ts';
import { SERVER_SCHEMA } from '../database/schemas.ts';
import { BackupError, type Contents, totalRowsOf } from './contents.ts';
import { readDatabase } from './read-database.ts';
import { temporaryPathIn } from './temporary-files.ts';

interface RestoreOptions {
  /** Whether to erase a site that the database already holds. */
  replace: boolean;
  progress: Progress;
  /**
   * Called with a temporary folder that holds private data. The caller must delete it if the process is interrupted.
   */
  onScratch?(path: string): void;
}

/** Restores a backup in one transaction. The database must already have the current schema. */
export async function restoreBackup(
  database: Database,
  contents: Contents,
  options: RestoreOptions,
): Promise<void> {
  if (!options.replace) await checkUnused(database.untimedQueries);
  if (contents.summary.schema === SCHEMA_VERSION) return loadBackup(database, contents, options);
  // Migrations change data as well as tables, so an older backup is first loaded into a temporary SQLite database, and
  // migrated there.
  const folder = makeScratchFolder();
  options.onScratch?.(folder);
  let scratch: Database | undefined;
  try {
    const migrations = SERVER_SCHEMA.migrations.slice(0, contents.summary.schema);
    scratch = await openDatabase(`sqlite:${join(folder, 'site.db')}`, {
      schema: { ...SERVER_SCHEMA, migrations },
    });
    await loadBackup(scratch, contents, { ...options, replace: true }, 'Reading rows');
    await migrate(scratch, SERVER_SCHEMA, {
      progress: options.progress,
      onMigration: (version) => options.progress('Migrating', version, SCHEMA_VERSION),
    });
    await readDatabase(scratch, (migrated) => loadBackup(database, migrated, options));
  } finally {
    await scratch?.close();
    rmSync(folder, { recursive: true, force: true });
  }
}

function makeScratchFolder(): string {
  try {
    const folder = temporaryPathIn(tmpdir(), 'restore');
    mkdirSync(folder, { mode: 0o700 });
    return folder;
  } catch (error) {
    throw new BackupError(
      `An older backup is migrated in a temporary folder, and none can be made: ${reasonOf(error)}. Set TMPDIR to another place.`,
    );
  }
}

/** The database must have the backup's own schema. */
export async function loadBackup(
  database: Database,
  { summary, tables }: Contents,
  { replace, progress }: RestoreOptions,
  task = 'Restoring rows',
): Promise<void> {
  const names = tablesAt(summary.schema).map(({ name }) => name);
  const total = totalRowsOf(summary);
  let done = 0;
  await reserveIds(database, summary.lastIds);
  await database.longTransaction(async (transaction) => {
    const { queries, dialect } = transaction;
    // Lock every ledger account in case a server is still running. Its payments and sign-ups in flight then finish
    // first, and later ones wait for the restore.
    await queries.selectFrom('ledger_accounts').select('id').orderBy('id').forUpdate().execute();
    if (!replace) await checkUnused(queries);
    await dialect.bulk.empty(queries, names);
    for await (const { name, rows } of tables)
      await loadRows(transaction, name, rows, (count) => {
        done += count;
        progress(task, done, total);
      });
    await dialect.bulk.refreshStatistics(queries, names);
  });
}

/** Throws if the database has users or invites. One that a server has merely started on may be overwritten. */
export async function checkUnused(queries: Queries): Promise<void> {
  for (const table of ['users', 'invites'])
    if (await hasRows(queries, table))
      throw new BackupError(
        `The database already has ${table}. Restore into an empty one, or stop its servers and add --replace to erase it.`,
      );
}
