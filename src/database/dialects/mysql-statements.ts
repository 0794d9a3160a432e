// The driver writes a list out in place of its parameter, and a list of lists as rows.
import { type RawBuilder, sql } from 'kysely';
import type { Dialect, LaneSearch, Lanes, Queries, Rows } from '../dialect.ts';
import { Slot, Statements } from '../prepared.ts';
import { asWrite, compilable, nameList, readRow, shapeOf, valuesOf } from './shared.ts';

const ID_STEP = sql<{ step: number }>`select @@auto_increment_increment as step`;

const statements = new Statements();

function addRows(queries: Queries, table: string, rows: Rows) {
  const { columns, shape } = shapeOf(table, rows);
  const build = () =>
    asWrite(queries, sql`insert into ${sql.table(table)} (${nameList(columns)}) values ${Slot.at(0)}`);
  return statements.run(queries, `insert ${shape}`, build, [valuesOf(rows, columns)]);
}

// MySQL has no RETURNING, but InnoDB reserves one run of ids for an INSERT whose rows it can count.
const insertRows: Dialect['insertRows'] = async (queries, table, rows) => {
  const { insertId } = await addRows(queries, table, rows);
  // Each session has its own step, and a cluster changes it as nodes come and go.
  const step = rows.length === 1 ? 1 : (await readRow(queries, ID_STEP)).step;
  return rows.map((_row, index) => Number(insertId) + index * step);
};

const updateRows: Dialect['updateRows'] = (queries, table, rows) => {
  const { columns, shape } = shapeOf(table, rows);
  const build = () => {
    const listOf = (column: string) => Slot.at<Rows>(0).map((all) => valuesOf(all, [column]).flat());
    const changes = columns
      .filter((column) => column !== 'id')
      .map((column) => sql`${sql.ref(column)} = elt(field(id, ${listOf('id')}), ${listOf(column)})`);
    return asWrite(
      queries,
      sql`update ${sql.table(table)} set ${sql.join(changes)} where id in (${listOf('id')})`,
    );
  };
  return statements.run(queries, `update ${shape}`, build, [rows]);
};

const isAmong: Dialect['isAmong'] = (value, list) =>
  sql`${value} in (${list.map((items) => (items.length > 0 ? items : [null]))})`;

const isPairAmong: Dialect['isPairAmong'] = (bytesColumn, integerColumn, pairs) =>
  sql`(${nameList([bytesColumn, integerColumn])}) in (${pairs})`;

/** Takes the highest value of each lane, and then reads on in only the best of the lanes. */
const findHighest: Dialect['findHighest'] = async (queries, search) => {
  const heads = [];
  for (const lists of search.lanes) heads.push(...(await findHeads(queries, search, lists)));
  heads.sort((left, right) => right.value - left.value);
  const { table, column, above, limit } = search;
  const best = heads.slice(0, limit);
  if (best.length === 0) return [];
  const order = sql.ref(column);
  const pages = best.map(({ value, ...lane }) => {
    const tests = Object.entries(lane).map(([name, each]) => sql`${sql.ref(name)} = ${each}`);
    return sql`(select ${order} as value from ${sql.table(table)} where ${sql.join(tests, sql` and `)}
      and ${order} > ${above} and ${order} <= ${value} order by ${order} desc limit ${limit})`;
  });
  const { rows } = await sql<{ value: number }>`${sql.join(pages, sql` union `)}`.execute(queries);
  return rows.map(({ value }) => value);
};

async function findHeads(
  queries: Queries,
  { table, column, above, below, limit }: LaneSearch,
  lists: Lanes,
): Promise<{ value: number }[]> {
  const names = Object.keys(lists);
  const build = () => {
    const order = sql.ref(column);
    const tests: RawBuilder<unknown>[] = names.map(
      (name, place) => sql`${sql.ref(name)} in (${Slot.at(3 + place)})`,
    );
    return compilable(
      queries,
      sql<{ value: number }>`select ${nameList(names)}, max(${order}) as value from ${sql.table(table)}
      where ${sql.join(tests, sql` and `)} and ${order} > ${Slot.at(0)} and ${order} < ${Slot.at(1)}
      group by ${nameList(names)} order by value desc limit ${Slot.at(2)}`,
    );
  };
  return (
    await statements.run(queries, `heads ${table} ${column} ${names}`, build, [
      above,
      below,
      limit,
      ...Object.values(lists),
    ])
  ).rows;
}

export const MYSQL_STATEMENTS = { insertRows, addRows, updateRows, isAmong, isPairAmong, findHighest };
