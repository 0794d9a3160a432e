// The tables of the Express passkeys-backend. It checked little, so any value may be null or nonsense.
import { sql } from 'kysely';
import type { Progress } from '../base/progress.ts';
import { Database } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import { failureOf } from '../database/errors.ts';
import { countRows } from '../database/loading.ts';
import { explainOpenFailure, loadDialect } from '../database/open.ts';
import { ImportError } from './findings.ts';

/** The import holds the whole site in memory, hence this limit. */
const MAX_ROWS = 1_000_000;

type Text = string | null;
type Id = number | null;

export interface OldSite {
  users: { id: number; username: Text; name: Text; handle: Buffer | null }[];
  public_key_credentials: { id: number; user_id: Id; external_id: Text; public_key: Text }[];
  profiles: { user_id: Id; username: Text; first_name: Text; last_name: Text; balance: Text }[];
  friends: { user1_id: Id; user2_id: Id; relationship: Text }[];
  transactions: {
    id: number;
    actor_id: Id;
    target_id: Id;
    /** The shortest decimal that gives the stored float. */
    amount: Text;
    action: Text;
    status: Text;
    note: Text;
    date_created: number | null;
    date_completed: number | null;
    audience: Text;
  }[];
}

const COLUMNS: Record<keyof OldSite, string> = {
  users: 'id, username, name, handle',
  public_key_credentials: 'id, user_id, external_id, public_key',
  profiles: 'user_id, username, first_name, last_name, balance::text',
  friends: 'user1_id, user2_id, relationship',
  transactions: `id, actor_id, target_id, amount::text, action, status, note, audience,
    floor(date_created) as date_created, floor(date_completed) as date_completed`,
};

/** Reads one snapshot, in a transaction that cannot write. */
export async function readOldSite(url: string, progress: Progress): Promise<OldSite> {
  let database: Database | undefined;
  try {
    database = new Database(await loadDialect(url, false), 1);
    return await database.snapshot((queries) => readTables(queries, progress));
  } catch (cause) {
    const advice = failureOf(cause) === 'missing' ? ' Is this the database of the passkeys-backend?' : '';
    throw new ImportError(`The old site cannot be read: ${explainOpenFailure(cause, url)}.${advice}`, {
      cause,
    });
  } finally {
    await database?.close();
  }
}

async function readTables(queries: Queries, progress: Progress): Promise<OldSite> {
  // Without this setting, PostgreSQL may print a float with only six significant digits.
  await sql`set local extra_float_digits = 3`.execute(queries);
  const site: Record<string, unknown[]> = {};
  let total = 0;
  for (const [table, columns] of Object.entries(COLUMNS)) {
    progress(`Reading ${table}`);
    total += await countRows(queries, table);
    if (total > MAX_ROWS) throw new Error(`it has more than ${MAX_ROWS.toLocaleString('en')} rows`);
    site[table] = (
      await sql`select ${sql.raw(columns)} from ${sql.table(table)} order by 1, 2`.execute(queries)
    ).rows;
  }
  return site as unknown as OldSite;
}
