// One database's turn: store a population, drive the built server, and check the books.
import { sql } from 'kysely';
import type { Database } from '../../src/database/database.ts';
import { openDatabase } from '../../src/database/open.ts';
import type { Kind } from '../site.ts';
import { Chance } from './chance.ts';
import { type Download, measureDownloads } from './downloads.ts';
import { type Figures, measureLoad } from './load.ts';
import { makePopulation, type Person, type Size } from './population.ts';
import { runAudit, withEmptyRoute, withServer } from './programs.ts';
import { showProgress } from './progress.ts';
import { seed } from './seed.ts';
import { type Scene, WORKLOADS, type Workload, type WorkloadName } from './workloads.ts';
import { callingTheEmptyRoute, signEveryoneIn } from './writes.ts';

// Twice what the server's cache of public keys holds.
const PAYERS = 4000;
const STARTS = 5;
const YARDSTICK_SHARE_OF_TIME = 0.4;

export interface Plan {
  size: Size;
  seconds: number;
  workloads: WorkloadName[];
  /** A folder for the server's CPU profiles. */
  profile?: string;
}

export interface Row extends Figures {
  name: WorkloadName;
  /** The higher of the empty route's rates just before and just after, when the database may still be busy. */
  emptyRoutePerSecond: number;
}

export interface Run extends Size {
  database: Kind;
  rows: Row[];
  /** Of the one server that did all the rows. */
  peakMegabytes: number;
  readyMs: number;
  audit: { seconds: number; peakMegabytes: number };
  downloads: Download[];
}

export async function runOn(kind: Kind, url: string, plan: Plan, onRow: (row: Row) => void): Promise<Run> {
  showProgress('Making up people and payments');
  const population = makePopulation(plan.size);
  const payers = new Chance(5).shuffled(population.crowd).slice(0, PAYERS);
  const busiest = population.crowd[0] as Person;
  const callers = new Set([...payers, ...Object.values(population.viewers).flat(), busiest]);
  const devices = await withDatabase(url, async (database) => {
    if (kind === 'sqlite') await sql`pragma cache_size = -2000000`.execute(database.queries);
    const devices = await seed(database, population, callers);
    // What autovacuum would do by itself within minutes, and then amid the measuring.
    if (kind === 'postgres') await sql`vacuum analyze`.execute(database.patientQueries);
    return devices;
  });

  showProgress('Signing in');
  const { result: headersOf } = await withServer(url, ({ port }) => signEveryoneIn(port, devices));
  showProgress('Downloading an export and a statement');
  const downloads = await measureDownloads(url, population, busiest, headersOf);
  const scene = { population, devices, payers, headersOf, answeredIds: new Set<number>() };
  const profiling = plan.profile === undefined ? [] : ['--cpu-prof', `--cpu-prof-dir=${plan.profile}`];
  const { result: rows, peakMegabytes } = await withServer(
    url,
    ({ port }) => measureRows(port, scene, plan, onRow),
    profiling,
  );

  showProgress('Auditing');
  await checkCount(url, plan.size.payments + scene.answeredIds.size);
  const audit = await runAudit(url);
  showProgress('Starting the server again and again');
  return {
    database: kind,
    ...plan.size,
    rows,
    peakMegabytes,
    readyMs: await measureStart(url),
    audit,
    downloads,
  };
}

async function withDatabase<T>(url: string, use: (database: Database) => Promise<T>): Promise<T> {
  const database = await openDatabase(url);
  return use(database).finally(() => database.close());
}

function measureRows(
  port: number,
  scene: Scene,
  { workloads, seconds }: Plan,
  onRow: (row: Row) => void,
): Promise<Row[]> {
  return withEmptyRoute(async (empty) => {
    const yardstick = async (): Promise<number> =>
      (await measureLoad([empty.port], seconds * YARDSTICK_SHARE_OF_TIME, callingTheEmptyRoute)).perSecond;
    const rows: Row[] = [];
    let before = await yardstick();
    for (const name of workloads) {
      const { title, prepare }: Workload = WORKLOADS[name];
      showProgress(`Measuring ${title}`);
      const figures = await measureLoad([port], seconds, prepare(scene));
      const after = await yardstick();
      const row = { name, ...figures, emptyRoutePerSecond: Math.max(before, after) };
      rows.push(row);
      onRow(row);
      before = after;
    }
    return rows;
  });
}

async function checkCount(url: string, due: number): Promise<void> {
  const { count } = await withDatabase(url, ({ patientQueries }) =>
    patientQueries
      .selectFrom('transactions')
      .select(({ fn }) => fn.countAll<number>().as('count'))
      .executeTakeFirstOrThrow(),
  );
  if (count !== due)
    throw new Error(`${due} payments were stored or answered, and the database has ${count}.`);
}

/** The median. */
async function measureStart(url: string): Promise<number> {
  const times: number[] = [];
  while (times.length < STARTS) times.push((await withServer(url, async ({ readyMs }) => readyMs)).result);
  return Number(times.sort((left, right) => left - right)[Math.floor(STARTS / 2)]);
}
