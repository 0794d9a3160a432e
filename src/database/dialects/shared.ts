import type { Duplex } from 'node:stream';
import { type RawBuilder, sql } from 'kysely';
import type { Dialect, Queries, TableWithId } from '../dialect.ts';

const GOODBYE_MS = 1000;

/** The drivers close a connection by waiting for the other side, which may never answer. */
export function destroyAfterGoodbye(socket: Duplex): void {
  setTimeout(() => socket.destroy(), GOODBYE_MS).unref();
}

export async function readRow<Row>(queries: Queries, statement: RawBuilder<Row>): Promise<Row> {
  return (await statement.execute(queries)).rows[0] as Row;
}

// RETURNING promises no order, but ids are handed out in the order of the rows.
export const insertWithReturning: Dialect['insertRows'] = async (queries, table, rows) => {
  const inserted = await queries
    .insertInto(table as TableWithId)
    .values(rows as never)
    .returning('id')
    .execute();
  return inserted.map(({ id }) => id).sort((left, right) => left - right);
};

export const eachInItsList: Dialect['mayBeAmong'] = (columns) => {
  const tests = Object.entries(columns).map(
    ([name, values]) => sql`${sql.ref(name)} in (${sql.join([...new Set<unknown>(values)])})`,
  );
  return sql<boolean>`${sql.join(tests, sql` and `)}`;
};

export const plainlyEquals: Dialect['equalsOnItsIndex'] = (column, other) =>
  sql`${sql.ref(column)} = ${sql.ref(other)}`;
