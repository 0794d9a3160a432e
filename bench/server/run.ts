// One kind of database's run: drive each build on each size of it, and check the books.
import type { Kind } from '../site.ts';
import { type Build, THIS_BUILD } from './builds.ts';
import { Chance } from './chance.ts';
import { type Download, measureDownloads } from './downloads.ts';
import { measureLoad } from './load.ts';
import { makePopulation, type Person, type Population, type Size } from './population.ts';
import { profilingOptions, withEmptyRoute, withServer } from './programs.ts';
import { showProgress } from './progress.ts';
import { printHeading, printRow } from './report.ts';
import { measureLimited, type Row, type RowName, type Turn, toRow } from './rows.ts';
import { auditStage, type Cast, type Stage, withStage } from './stage.ts';
import { median, takeTurns, withEach } from './turns.ts';
import { WORKLOADS, type Workload, type WorkloadName } from './workloads.ts';
import { callingTheEmptyRoute } from './writes.ts';

// Twice what the server's cache of public keys holds.
const PAYERS = 4000;
const STARTS = 5;
const YARDSTICK_SHARE_OF_TIME = 0.4;
const WORKLOAD_NAMES = Object.keys(WORKLOADS) as WorkloadName[];

export const SERVER_PARTS = [...WORKLOAD_NAMES, 'payments-limited', 'downloads', 'start'] as const;

export type ServerPart = (typeof SERVER_PARTS)[number];

export interface Plan {
  /** This checkout's comes first. */
  builds: Build[];
  sizes: Size[];
  parts: ServerPart[];
  seconds: number;
  turns: number;
  /** A folder for the server's CPU profiles. */
  profile?: string;
}

/** The figures of one build on one size. Those of the parts that were left out are missing. */
export interface Run extends Size {
  build: string;
  database: Kind;
  rows: Row[];
  /** Of the one server that did all the rows, apart from the one under a daily limit. */
  peakMegabytes?: number;
  readyMs?: number;
  audit?: { seconds: number; peakMegabytes: number };
  downloads?: Download[];
}

interface Side extends Stage {
  size: Size;
  run: Run;
}

/** Gives the empty route's rate around the work that was done since the last call. */
type Yardstick = () => Promise<number | undefined>;

export function runOn(kind: Kind, plan: Plan): Promise<Run[]> {
  const casts = plan.sizes.flatMap((size) => makeCasts(size, plan));
  return withEach<Cast & { size: Size }, Side, Run[]>(
    casts,
    ({ size, ...cast }, use) =>
      withStage(kind, cast, (stage) =>
        use({ ...stage, size, run: { build: cast.build.name, database: kind, ...size, rows: [] } }),
      ),
    (sides) => measureParts(kind, sides, plan),
  );
}

export const pickPayers = ({ crowd }: Population): Person[] => new Chance(5).shuffled(crowd).slice(0, PAYERS);

function makeCasts(size: Size, { builds, parts }: Plan) {
  showProgress('Making up people and payments');
  const population = makePopulation(size);
  const workloads: Partial<Record<ServerPart, Workload>> = WORKLOADS;
  const needsPayers = parts.some((part) => part === 'payments-limited' || workloads[part]?.needsPayers);
  const payers = needsPayers ? pickPayers(population) : [];
  return builds.map((build) => ({ build, size, population, payers }));
}

async function measureParts(kind: Kind, sides: Side[], plan: Plan): Promise<Run[]> {
  const { parts, seconds } = plan;
  // The downloads come first, before any row adds to the history.
  for (const side of parts.includes('downloads') ? sides : []) {
    showProgress('Downloading an export and a statement');
    side.run.downloads = await measureDownloads(side);
  }
  const names = WORKLOAD_NAMES.filter((name) => parts.includes(name));
  if (names.length > 0 || parts.includes('payments-limited')) {
    printHeading(kind, plan.builds);
    await withYardstick(plan, async (yardstick) => {
      if (names.length > 0)
        await withServers(sides, plan, async (servings) => {
          for (const name of names) {
            const workload: Workload = WORKLOADS[name];
            const able = servings.filter(({ build }) => build === THIS_BUILD || !workload.isOnlyForThisBuild);
            await measureRow(name, able, plan, yardstick, ({ port, scene }) =>
              measureLoad([port], seconds, workload.prepare(scene)),
            );
          }
        });
      if (parts.includes('payments-limited'))
        await measureRow('payments-limited', sides, plan, yardstick, (side, turn) =>
          measureLimited(side, turn, seconds, profilingOptions(side.build, plan.profile)),
        );
    });
  }
  for (const side of sides) side.run.audit = await auditStage(side);
  if (parts.includes('start')) await measureStarts(sides);
  return sides.map(({ run }) => run);
}

/** All sides are served at once, so that they can take turns at each row. */
function withServers(
  sides: Side[],
  plan: Plan,
  use: (servings: (Side & { port: number })[]) => Promise<void>,
) {
  return withEach(
    sides,
    async (side, serve) => {
      const nodeOptions = profilingOptions(side.build, plan.profile);
      const served = await withServer(side, ({ port }) => serve({ ...side, port }), { nodeOptions });
      side.run.peakMegabytes = served.peakMegabytes;
    },
    use,
  );
}

function withYardstick(
  { builds, seconds }: Plan,
  use: (yardstick: Yardstick) => Promise<void>,
): Promise<void> {
  // Another build is a better yardstick than the empty route.
  if (builds.length > 1) return use(async () => undefined);
  return withEmptyRoute(async ({ port }) => {
    const measure = async (): Promise<number> =>
      (await measureLoad([port], seconds * YARDSTICK_SHARE_OF_TIME, callingTheEmptyRoute)).perSecond;
    let latest = await measure();
    await use(async () => {
      const before = latest;
      latest = await measure();
      return Math.max(before, latest);
    });
  });
}

async function measureRow<S extends Side>(
  name: RowName,
  sides: S[],
  { sizes, turns }: Plan,
  yardstick: Yardstick,
  measure: (side: S, turn: number) => Promise<Turn>,
): Promise<void> {
  // Sizes are compared too, so they take turns as builds do.
  const results = await takeTurns(sides, turns, (side, turn) => {
    showProgress(`Measuring ${name}, turn ${turn + 1} of ${turns}`);
    return measure(side, turn);
  });
  const emptyRoutePerSecond = await yardstick();
  const rows = results.map((turns) => ({ ...toRow(name, turns), emptyRoutePerSecond }));
  for (const [place, row] of rows.entries()) sides[place]?.run.rows.push(row);
  let smallest: Row | undefined;
  for (const size of sizes) {
    const [row, theirs] = rows.filter((_row, place) => sides[place]?.size === size) as [Row, Row?];
    printRow((sides.find((side) => side.size === size) as S).run, row, { smallest, theirs });
    smallest ??= row;
  }
}

async function measureStarts(sides: Side[]): Promise<void> {
  showProgress('Starting the server again and again');
  const times = await takeTurns(
    sides,
    STARTS,
    async (side) => (await withServer(side, async ({ readyMs }) => readyMs)).result,
  );
  for (const [place, { run }] of sides.entries()) run.readyMs = median(times[place] ?? []);
}
