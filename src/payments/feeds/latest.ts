// For someone with very many friends, a look at everyone's latest payments costs less than one at each friend's.
import { type RawBuilder, sql } from 'kysely';
import type { LaneSearch, Lanes, Queries } from '../../database/dialect.ts';

const MANY_LANES = 1000;
const LATEST_ROWS = 1500;

/** What `findHighest` would give, or nothing if the lanes are few or have too little among the latest rows. */
export async function findAmongLatest(
  queries: Queries,
  { table, lanes, column, above, below, limit }: LaneSearch,
): Promise<number[] | undefined> {
  if (lanes.reduce((sum, lists) => sum + countLanes(lists), 0) < MANY_LANES) return undefined;
  const order = sql.ref(column);
  const names = [...new Set(lanes.flatMap(Object.keys))].map((name) => sql.ref(name));
  const { rows } = await sql<{ value: number }>`select value from (
      select ${order} as value, ${sql.join(names)} from ${sql.table(table)}
      where ${order} > ${above} and ${order} < ${below} order by ${order} desc limit ${LATEST_ROWS}
    ) as latest where ${sql.join(lanes.map(isInLanes), sql` or `)} order by value desc limit ${limit}`.execute(
    queries,
  );
  return rows.length === limit ? rows.map(({ value }) => value) : undefined;
}

function countLanes(lists: Lanes): number {
  return Object.values(lists).reduce((product, { length }) => product * length, 1);
}

function isInLanes(lists: Lanes): RawBuilder<unknown> {
  const tests = Object.entries(lists).map(([name, list]) => {
    // Ids are written out, since a statement can have only so many parameters.
    const items = typeof list[0] === 'number' ? sql.raw(list.map(Number).join()) : sql.join(list);
    return sql`${sql.ref(name)} in (${items})`;
  });
  return sql`(${sql.join(tests, sql` and `)})`;
}
