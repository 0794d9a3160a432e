import type { Duplex } from 'node:stream';
import { type Compilable, InsertQueryNode, type RawBuilder, sql } from 'kysely';
import type { ActivityWindow, Dialect, Queries, Rows } from '../dialect.ts';
import type { MarkedQuery } from '../prepared.ts';

const GOODBYE_MS = 1000;

/** The drivers close a connection by waiting for the other side, which may never answer. */
export function destroyAfterGoodbye(socket: Duplex): void {
  setTimeout(() => socket.destroy(), GOODBYE_MS).unref();
}

export async function readRow<Row>(queries: Queries, statement: RawBuilder<Row>): Promise<Row> {
  return (await statement.execute(queries)).rows[0] as Row;
}

export async function readNames(
  queries: Queries,
  statement: RawBuilder<{ name: string }>,
): Promise<string[]> {
  return (await statement.execute(queries)).rows.map(({ name }) => name);
}

/** The columns that `rows` have, and a name for statements about them. */
export function shapeOf(table: string, rows: Rows): { columns: string[]; shape: string } {
  const columns = Object.keys(rows[0] ?? {});
  return { columns, shape: `${table} ${columns}` };
}

export function valuesOf(rows: Rows, columns: readonly string[]): unknown[][] {
  return rows.map((row) => columns.map((column) => (row as Record<string, unknown>)[column]));
}

export function nameList(columns: readonly string[]): RawBuilder<unknown> {
  return sql.join(columns.map((column) => sql.ref(column)));
}

/** Marks it as a write, whose outcome is in doubt if it is lost outside a transaction. */
export function asWrite<Row>(
  queries: Queries,
  statement: RawBuilder<Row>,
  { givesIds = false } = {},
): Compilable<Row> {
  const query = InsertQueryNode.createWithoutInto();
  return {
    compile: (): MarkedQuery<Row> => ({ ...statement.compile(queries), query, isResultUnused: !givesIds }),
  };
}

export const plainlyEquals: Dialect['equalsOnItsIndex'] = (column, other) =>
  sql`${sql.ref(column)} = ${other}`;

export const newestSharedTransfer: Dialect['newestSharedTransfer'] = (userId, below) =>
  sql`(select transfer_id from activity where user_id = ${userId} and shared = 1 and transfer_id < ${below}
    order by user_id desc, shared desc, transfer_id desc limit 1)`;

/** A transfer between two of the window's people has a row for each, so twice as many rows as transfers may be needed. */
export function rowLimitOf({ userIds, limit }: ActivityWindow): number {
  return userIds.length > 1 ? 2 * limit : limit;
}
