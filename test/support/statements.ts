import { CompiledQuery, sql } from 'kysely';
import { vi } from 'vitest';
import { PooledConnection } from '../../src/database/pooled-connection.ts';

/** Each server looks for due standing orders, confederates' steps and deliveries every few seconds, whatever a test does. */
export const isPoll = ({ sql: text }: CompiledQuery) => /^select .* where .(next_)?due_at. <= /.test(text);

/** Every statement that this process runs meanwhile, but for begins, commits and that poll. */
export async function statementsOf(work): Promise<CompiledQuery[]> {
  const spy = vi.spyOn(PooledConnection.prototype, 'executeQuery');
  try {
    await work();
    return spy.mock.calls.map(([statement]) => statement).filter((statement) => !isPoll(statement));
  } finally {
    spy.mockRestore();
  }
}

// Each gives the steps of a plan that read a whole table or a whole index.
const PLANNERS = {
  sqlite: {
    explain: 'explain query plan',
    scans: (rows, tables) => rows.filter(({ detail }) => tables.includes(/^SCAN (\w+)/.exec(detail)?.[1])),
  },
  postgres: {
    analyze: () => 'analyze',
    explain: 'explain',
    scans: (rows, tables) =>
      rows.filter((row) => tables.includes(/Seq Scan on (\w+)/.exec(row['QUERY PLAN'])?.[1])),
  },
  mysql: {
    analyze: (tables) => `analyze table ${tables}`,
    // MySQL 9 gives a tree of text by default, which has none of these columns.
    explain: 'explain format=traditional',
    scans: (rows, tables) =>
      rows.filter(({ table, type }) => tables.includes(table) && (type === 'ALL' || type === 'index')),
  },
};

/** The steps of a statement's plan, in the database's own form. */
export async function planOf(site, { sql: text, parameters }: CompiledQuery) {
  const explaining = CompiledQuery.raw(`${PLANNERS[site.kind].explain} ${text}`, [...parameters]);
  return (await site.queries.executeQuery(explaining)).rows;
}

/** Gives a function that finds where a statement's plan reads the whole of one of these tables. */
export async function scanFinder(site, tables: string[]) {
  const { analyze, scans } = PLANNERS[site.kind];
  if (analyze) await sql.raw(analyze(tables)).execute(site.database.untimedQueries);
  return async (statement: CompiledQuery) => scans(await planOf(site, statement), tables);
}

const FIRST_TABLE = /(?:from|into|update) [`"]?(?!json_|unnest|generate_|dual)(\w+)/;

/** Such as `insert sessions`: what each statement does, and the first table that it names. Sorted. */
export async function outlineOf(work) {
  const statements = await statementsOf(work);
  return statements.map(({ sql }) => `${/\w+/.exec(sql)[0]} ${FIRST_TABLE.exec(sql)?.[1] ?? 'ids'}`).sort();
}
