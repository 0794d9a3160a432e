import { type RawBuilder, sql } from 'kysely';
import { nowSeconds } from '../base/time.ts';
import { type TableEntry, tablesAt } from '../database/catalog.ts';
import type { Database } from '../database/database.ts';
import type { Dialect, Queries } from '../database/dialect.ts';
import { nameList, readRow } from '../database/dialects/shared.ts';
import { countRows } from '../database/loading.ts';
import { readVersion } from '../database/migrate.ts';
import type { Contents, Row, Summary } from './contents.ts';

const ROWS_PER_READ = 1000;

/** Challenges are left out: they last minutes, and a restored one would let a spent signature be used again. */
export const savedTablesAt = (schema: number): TableEntry[] =>
  tablesAt(schema).filter(({ name }) => name !== 'challenges');

/** Passes a consistent snapshot to `use`, whatever is written meanwhile. The database may have any released schema. */
export function readDatabase<T>(database: Database, use: (contents: Contents) => Promise<T>): Promise<T> {
  return database.snapshot(async (queries) => use(await readContents(queries, database.dialect)));
}

/** @param queries Those of a snapshot, which must stay open until the rows have been read. */
export async function readContents(queries: Queries, dialect: Dialect): Promise<Contents> {
  const schema = await readVersion(queries);
  const saved = savedTablesAt(schema);
  const summary: Summary = { schema, dateCreated: nowSeconds(), rows: {}, lastIds: {} };
  for (const { name, isNumbered } of saved) {
    summary.rows[name] = await countRows(queries, name);
    if (isNumbered) summary.lastIds[name] = await findLastId(queries, dialect, name);
  }
  async function* tables(): Contents['tables'] {
    for (const table of saved) yield { name: table.name, rows: readTable(queries, table) };
  }
  return { summary, tables: tables() };
}

// Takes the higher of the sequence and the rows, because a sequence that was restarted by hand is behind its rows.
async function findLastId(queries: Queries, dialect: Dialect, table: string): Promise<number> {
  const highest = sql<{ id: number | null }>`select max(id) as id from ${sql.table(table)}`;
  return Math.max((await readRow(queries, highest)).id ?? 0, await dialect.bulk.readLastId(queries, table));
}

async function* readTable(queries: Queries, { name, key }: TableEntry): AsyncGenerator<Row> {
  const order = nameList(key);
  let last: Row | undefined;
  do {
    const filter = last ? sql`where ${comesAfter(key, last)}` : sql``;
    const page = sql<Row>`select * from ${sql.table(name)} ${filter} order by ${order} limit ${sql.lit(ROWS_PER_READ)}`;
    const { rows } = await page.execute(queries);
    yield* rows;
    last = rows[ROWS_PER_READ - 1];
  } while (last);
}

// The condition `(a, b) > (x, y)`, written out in full because MySQL uses no index for a row comparison.
function comesAfter([first = '', ...others]: readonly string[], row: Row): RawBuilder<unknown> {
  const [column, value] = [sql.ref(first), row[first]];
  if (others.length === 0) return sql`${column} > ${value}`;
  return sql`(${column} >= ${value} and (${column} > ${value} or ${comesAfter(others, row)}))`;
}
