// Written as text, since a statement can have a part for each of a thousand lanes. `??` is the driver's mark for a name.
import { CompiledQuery } from 'kysely';
import type { Dialect, LaneSearch, Lanes, Queries } from '../dialect.ts';
import { highestOf } from './shared.ts';

const LANES_PER_STATEMENT = 500;

type Lane = Record<string, number | string>;

interface Head {
  lane: Lane;
  value: number;
}

interface Part {
  text: string;
  values: unknown[];
}

/** In one snapshot, or a row that changes its lane between the statements could be missed. */
export const findHighest: Dialect['findHighest'] = (queries, search) =>
  queries.isTransaction
    ? searchLanes(queries, search)
    : queries
        .transaction()
        .setAccessMode('read only')
        .execute((snapshot) => searchLanes(snapshot, search));

/** Takes the highest value of each lane, and then reads on in only the best of the lanes. */
async function searchLanes(queries: Queries, search: LaneSearch): Promise<number[]> {
  const { table, column, above, below, limit } = search;
  const findHeads = below >= Number.MAX_SAFE_INTEGER ? findTops : findHeadsBelow;
  const heads = await findHeads(queries, search);
  const floor = Math.max(
    above + 1,
    highestOf(
      heads.map(({ value }) => value),
      limit,
    )[limit - 1] ?? 0,
  );
  const best = heads.filter(({ value }) => value >= floor);
  const pages = best.map(({ lane, value }) => ({
    text: `select ?? as value from ?? where ${testsOf(lane)} and ?? between ? and ? order by 1 desc limit ?`,
    values: [column, table, ...Object.entries(lane).flat(), column, floor, value, limit],
  }));
  return highestOf(
    (await runAll<{ value: number }>(queries, pages)).map(({ value }) => value),
    limit,
  );
}

const testsOf = (lane: Lane): string =>
  Object.keys(lane)
    .map(() => '?? = ?')
    .join(' and ');

async function runAll<Row>(queries: Queries, parts: Part[]): Promise<Row[]> {
  const results: Row[][] = [];
  for (let start = 0; start < parts.length; start += LANES_PER_STATEMENT) {
    const some = parts.slice(start, start + LANES_PER_STATEMENT);
    const text = some.map((part) => `(${part.text})`).join(' union all ');
    const values = some.flatMap((part) => part.values);
    results.push((await queries.executeQuery<Row>(CompiledQuery.raw(text, values))).rows);
  }
  return results.flat();
}

/** A subquery for each lane. It cannot start in the middle of one, so this is only for their very ends. */
async function findTops(queries: Queries, { table, column, lanes, limit }: LaneSearch): Promise<Head[]> {
  const parts = lanes.map((lists, group) => {
    const names = Object.keys(lists);
    const places = names.map((_name, index) => `list${index}.place`);
    const tests = names.map((_name, index) => `?? = list${index}.item`);
    const sources = Object.values(lists).map(([first], index) => {
      const type =
        typeof first === 'number' ? 'bigint' : 'varchar(64) character set utf8mb4 collate utf8mb4_bin';
      return `json_table(?, '$[*]' columns (place for ordinality, item ${type} path '$')) as list${index}`;
    });
    return {
      text: `select concat_ws(' ', ?, ${places.join(', ')}) as places,
        (select ?? from ?? where ${tests.join(' and ')} order by ?? desc limit 1) as value
        from ${sources.join(', ')} order by value desc limit ?`,
      values: [
        group,
        column,
        table,
        ...names,
        column,
        ...Object.values(lists).map((list) => JSON.stringify(list)),
        limit,
      ],
    };
  });
  return (await runAll<{ places: string; value: number | null }>(queries, parts)).map(({ places, value }) => {
    const [group = 0, ...ordinals] = places.split(' ').map(Number);
    const items = Object.entries(lanes[group] ?? {}).map(([name, list], index) => [
      name,
      list[Number(ordinals[index]) - 1],
    ]);
    return { lane: Object.fromEntries(items), value: value ?? 0 };
  });
}

async function findHeadsBelow(
  queries: Queries,
  { table, column, lanes, below }: LaneSearch,
): Promise<Head[]> {
  const all = lanes.flatMap(eachLaneOf);
  const parts = all.map((lane, place) => ({
    text: `select ? as place, max(??) as value from ?? where ${testsOf(lane)} and ?? < ?`,
    values: [place, column, table, ...Object.entries(lane).flat(), column, below],
  }));
  const rows = await runAll<{ place: number; value: number | null }>(queries, parts);
  return rows.map(({ place, value }) => ({ lane: all[place] as Lane, value: value ?? 0 }));
}

function eachLaneOf(lists: Lanes): Lane[] {
  let lanes: Lane[] = [{}];
  for (const [name, list] of Object.entries(lists))
    lanes = lanes.flatMap((lane) => list.map((item) => ({ ...lane, [name]: item })));
  return lanes;
}
