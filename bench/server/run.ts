// One kind of database's turn: drive a built server on each size of it, and check the books.
import { countPayments, type Kind } from '../site.ts';
import type { Download } from './downloads.ts';
import { type Figures, measureLoad } from './load.ts';
import type { Size } from './population.ts';
import { runAudit, withEmptyRoute, withServer } from './programs.ts';
import { showProgress } from './progress.ts';
import { type Stage, withDatabase, withStage } from './stage.ts';
import { WORKLOADS, type Workload, type WorkloadName } from './workloads.ts';
import { callingTheEmptyRoute } from './writes.ts';

const STARTS = 5;
const YARDSTICK_SHARE_OF_TIME = 0.4;

export interface Plan {
  sizes: Size[];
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

interface Serving extends Stage {
  port: number;
  rows: Row[];
}

/** @param smallest The same work on the smallest size, unless this is that. */
export type OnRow = (size: Size, row: Row, smallest: Row | undefined) => void;

/** All sizes are served at once and take turns at each row, since a machine's speed drifts within minutes. */
export function runOn(kind: Kind, plan: Plan, onRow: OnRow): Promise<Run[]> {
  const profiling = plan.profile === undefined ? [] : ['--cpu-prof', `--cpu-prof-dir=${plan.profile}`];
  async function addSize(servings: Serving[]): Promise<Run[]> {
    const size = plan.sizes[servings.length];
    if (!size) return measureRows(servings, plan, onRow).then(() => []);
    return withStage(kind, size, async (stage) => {
      const { url, scene, downloads } = stage;
      const rows: Row[] = [];
      const { result: larger, peakMegabytes } = await withServer(
        url,
        ({ port }) => addSize([...servings, { ...stage, port, rows }]),
        profiling,
      );
      showProgress('Auditing');
      await checkCount(url, size.payments + scene.answeredIds.size);
      const audit = await runAudit(url);
      showProgress('Starting the server again and again');
      const readyMs = await measureStart(url);
      return [{ database: kind, ...size, rows, peakMegabytes, readyMs, audit, downloads }, ...larger];
    });
  }
  return addSize([]);
}

function measureRows(servings: Serving[], { workloads, seconds }: Plan, onRow: OnRow): Promise<void> {
  return withEmptyRoute(async (empty) => {
    const yardstick = async (): Promise<number> =>
      (await measureLoad([empty.port], seconds * YARDSTICK_SHARE_OF_TIME, callingTheEmptyRoute)).perSecond;
    let before = await yardstick();
    for (const name of workloads) {
      const { title, prepare }: Workload = WORKLOADS[name];
      let smallest: Row | undefined;
      for (const { port, size, scene, rows } of servings) {
        showProgress(`Measuring ${title}`);
        const figures = await measureLoad([port], seconds, prepare(scene));
        const after = await yardstick();
        const row = { name, ...figures, emptyRoutePerSecond: Math.max(before, after) };
        rows.push(row);
        onRow(size, row, smallest);
        smallest ??= row;
        before = after;
      }
    }
  });
}

async function checkCount(url: string, due: number): Promise<void> {
  const count = await withDatabase(url, countPayments);
  if (count !== due)
    throw new Error(`${due} payments were stored or answered, and the database has ${count}.`);
}

/** The median. */
async function measureStart(url: string): Promise<number> {
  const times: number[] = [];
  while (times.length < STARTS) times.push((await withServer(url, async ({ readyMs }) => readyMs)).result);
  return Number(times.sort((left, right) => left - right)[Math.floor(STARTS / 2)]);
}
