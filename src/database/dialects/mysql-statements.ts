// The driver writes a list out in place of its parameter, and a list of lists as rows.
import { sql } from 'kysely';
import type { Dialect, Queries, Rows } from '../dialect.ts';
import { Slot, Statements } from '../prepared.ts';
import { asWrite, nameList, readRow, shapeOf, valuesOf } from './shared.ts';

const ID_STEP = sql<{ step: number }>`select @@auto_increment_increment as step`;

const statements = new Statements();

function insertRows(queries: Queries, table: string, rows: Rows) {
  const { columns, shape } = shapeOf(table, rows);
  const build = () =>
    asWrite(queries, sql`insert into ${sql.table(table)} (${nameList(columns)}) values ${Slot.at(0)}`);
  return statements.run(queries, `insert ${shape}`, build, [valuesOf(rows, columns)]);
}

// MySQL has no RETURNING, but InnoDB reserves one run of ids for an INSERT whose rows it can count.
const insertReturningIds: Dialect['insertReturningIds'] = async (queries, table, rows) => {
  const { insertId } = await insertRows(queries, table, rows);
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

// With `in`, not even a forced index keeps it from a scan. A join that starts from the list does.
const deleteByKeys: Dialect['deleteByKeys'] = async (queries, table, column, keys) => {
  const build = () =>
    asWrite(
      queries,
      sql`delete from ${sql.table(table)} using json_table(${Slot.at(0)}, '$[*]' columns (hex text path '$')) as given
        straight_join ${sql.table(table)} force index (primary) on ${sql.ref(column)} = unhex(given.hex)`,
      // Its count is wanted, as an insert's ids are.
      { givesIds: true },
    );
  const list = JSON.stringify(keys.map((key) => key.toString('hex')));
  return Number((await statements.run(queries, `delete ${table}`, build, [list])).numAffectedRows);
};

const isAmong: Dialect['isAmong'] = (value, list) =>
  sql`${value} in (${list.map((items) => (items.length > 0 ? items : [null]))})`;

const isPairAmong: Dialect['isPairAmong'] = (columns, pairs) => sql`(${nameList(columns)}) in (${pairs})`;

export const MYSQL_STATEMENTS = {
  insertReturningIds,
  insertRows,
  updateRows,
  deleteByKeys,
  isAmong,
  isPairAmong,
};
