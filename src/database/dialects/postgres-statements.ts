// Rows and lists travel as one parameter each, since PostgreSQL takes longer to plan a long statement than to run it.
import { type RawBuilder, sql } from 'kysely';
import type { Dialect, Queries, Rows, ValueKind } from '../dialect.ts';
import { prepared, Slot, Statements } from '../prepared.ts';
import { asWrite, nameList, newestSharedTransfer, rowLimitOf, shapeOf } from './shared.ts';

const LIST_TYPES: Record<ValueKind, RawBuilder<unknown>> = {
  integer: sql`bigint[]`,
  text: sql`text[]`,
  bytes: sql`bytea[]`,
};

const statements = new Statements();

/** The driver takes far longer to write out a list of numbers. */
function toList(values: unknown[]): unknown[] | string {
  return values.every((value) => value === null || typeof value === 'number')
    ? `{${JSON.stringify(values).slice(1, -1)}}`
    : values;
}

/** Makes the given rows a table that a statement can select from. Each column travels as a list. */
function given(table: string, columns: readonly string[]): RawBuilder<unknown> {
  const lists = columns.map((column) => {
    const list = Slot.at<Rows>(0).map((rows) =>
      toList(rows.map((row) => (row as Record<string, unknown>)[column] ?? null)),
    );
    // This gives the list the type of the real table's column.
    return sql`coalesce(${list}, array[(null::${sql.table(table)}).${sql.ref(column)}])`;
  });
  return sql`unnest(${sql.join(lists)}) as given (${nameList(columns)})`;
}

async function insert(
  queries: Queries,
  table: string,
  rows: Rows,
  ending: string,
): Promise<{ id: number }[]> {
  const { columns, shape } = shapeOf(table, rows);
  const build = () =>
    asWrite(
      queries,
      sql<{
        id: number;
      }>`insert into ${sql.table(table)} (${nameList(columns)}) select ${nameList(columns)} from ${given(table, columns)} ${sql.raw(ending)}`,
      { givesIds: ending !== '' },
    );
  return (await statements.run(queries, `insert ${shape} ${ending}`, build, [rows])).rows;
}

// RETURNING promises no order, but ids are handed out in the order of the rows.
const insertReturningIds: Dialect['insertReturningIds'] = async (queries, table, rows) =>
  (await insert(queries, table, rows, 'returning id'))
    .map(({ id }) => id)
    .sort((left, right) => left - right);

const insertRows: Dialect['insertRows'] = (queries, table, rows) => insert(queries, table, rows, '');

// A role can insert into a table without the right to use its sequence. It then draws no ids, and waits for its inserts.
const selectNextIds = prepared((_queries, table: Slot<string>, count: Slot<number>) => {
  const sequence = sql`(select pg_get_serial_sequence(${table}, 'id')::regclass)`;
  return sql<{
    id: number;
  }>`select nextval(${sequence}) as id from generate_series(1, (select ${count}::integer))
    where has_sequence_privilege(${sequence}, 'usage')`;
});

const drawIds: Dialect['drawIds'] = async (queries, table, count) =>
  (await selectNextIds(queries, table, count)).map(({ id }) => id);

const updateRows: Dialect['updateRows'] = (queries, table, rows) => {
  const { columns, shape } = shapeOf(table, rows);
  const build = () => {
    const changes = columns
      .filter((column) => column !== 'id')
      .map((column) => sql`${sql.ref(column)} = given.${sql.ref(column)}`);
    // The list tells the planner how few rows there are.
    const ids = Slot.at<typeof rows>(0).map((all) => all.map(({ id }) => id));
    return asWrite(
      queries,
      sql`update ${sql.table(table)} as stored set ${sql.join(changes)} from ${given(table, columns)}
      where stored.id = given.id and ${isAmong(sql`stored.id`, ids, 'integer')}`,
    );
  };
  return statements.run(queries, `update ${shape}`, build, [rows]);
};

const isAmong: Dialect['isAmong'] = (value, list, kind) => sql`${value} = any(${list}::${LIST_TYPES[kind]})`;

const isPairAmong: Dialect['isPairAmong'] = (columns, pairs, firstKind) => {
  const [firsts, seconds] = [0, 1].map((side) => pairs.map((all) => all.map((pair) => pair[side])));
  return sql`(${nameList(columns)}) in (select * from unnest(${firsts}::${LIST_TYPES[firstKind]}, ${seconds}::bigint[]))`;
};

const newestSharedActivity: Dialect['newestSharedActivity'] = (window) =>
  sql`select newest.* from unnest(${window.field('userIds')}::bigint[]) as person (id), lateral (
    select * from activity where user_id = person.id and shared = 1
    and transfer_id > ${window.field('above')} and transfer_id < ${window.field('below')}
    order by transfer_id desc limit ${window.field('limit')}) as newest
    order by transfer_id desc limit ${window.map(rowLimitOf)}`;

// Given `=`, PostgreSQL drops the column from the ordering, and may then search the whole table by the next column.
const equalsOnItsIndex: Dialect['equalsOnItsIndex'] = (column, other) =>
  sql`${sql.ref(column)} between ${other} and ${other}`;

export const POSTGRES_STATEMENTS = {
  insertReturningIds,
  insertRows,
  updateRows,
  drawIds,
  isAmong,
  isPairAmong,
  newestSharedActivity,
  newestSharedTransfer,
  equalsOnItsIndex,
};
