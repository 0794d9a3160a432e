// A real day: how many people with the web app open one server holds, while they read, pay and are paid.
import { parseArgs } from 'node:util';
import { openDatabase } from '../src/database/open.ts';
import { NEWS_LIMIT_MS, P99_LIMIT_MS } from './day/pace.ts';
import { findMostThatHold } from './day/search.ts';
import { Town, type Trial } from './day/town.ts';
import { readCount, readKinds } from './flags.ts';
import { describeMachine } from './measure.ts';
import { THIS_BUILD } from './server/builds.ts';
import { Chance } from './server/chance.ts';
import { makePopulation } from './server/population.ts';
import { profilingOptions, withServer } from './server/programs.ts';
import { showProgress } from './server/progress.ts';
import { auditStage, withStage } from './server/stage.ts';
import { AVAILABLE_KINDS } from './site.ts';
import { printRow } from './table.ts';

const PAYMENTS_PER_MEMBER = 5;

const { values } = parseArgs({
  options: {
    members: { type: 'string', default: '10000' },
    online: { type: 'string' },
    seconds: { type: 'string', default: '8' },
    profile: { type: 'string' },
    database: { type: 'string', default: AVAILABLE_KINDS.join() },
  },
});
const members = readCount('members', values.members, 2000, 10_000);
const seconds = readCount('seconds', values.seconds, 1, 3600);
const kinds = readKinds(values.database);

const population = makePopulation({ people: members, payments: members * PAYMENTS_PER_MEMBER });
const crowd = new Chance(5).shuffled(population.crowd.filter(({ friends }) => friends.size > 0));
const online = values.online === undefined ? undefined : readCount('online', values.online, 1, crowd.length);
const payers = crowd.slice(0, online);

function percentileOf(times: number[], share: number): number {
  return Float64Array.from(times).sort()[Math.floor(times.length * share)] ?? 0;
}

/** Prints the trial's row, and says whether the server kept up. */
function judge(count: number, { times, refused, hasGivenUp, slowestNewsMs }: Trial): boolean {
  const all = Object.values(times).flat();
  const p99Ms = percentileOf(all, 0.99);
  const faults = [
    hasGivenUp ? 'far behind' : p99Ms >= P99_LIMIT_MS && 'slow',
    refused > 0 && `${refused} refused`,
    slowestNewsMs > NEWS_LIMIT_MS && 'late news',
  ].filter(Boolean);
  printRow(
    `${count} people: ${faults.join(', ') || 'held'}`,
    hasGivenUp ? '' : all.length / seconds,
    percentileOf(all, 0.5),
    p99Ms,
    ...[times.feeds, times.payments, times.console].map((some) => percentileOf(some, 0.99)),
    slowestNewsMs,
  );
  return faults.length === 0;
}

console.log(describeMachine());
for (const kind of kinds)
  await withStage(kind, { build: THIS_BUILD, population, payers }, async (stage) => {
    console.log(`\n${kind}, ${members} members. Times are in ms.`);
    printRow('', 'calls/s', 'median', 'p99', 'of feeds', 'of paying', 'of console', 'news');
    const database = await openDatabase(stage.url);
    const { peakMegabytes } = await withServer(
      stage,
      async ({ port }) => {
        const town = new Town(stage.scene, database, port);
        await town.prepare();
        async function holds(count: number): Promise<boolean> {
          showProgress(`Trying ${count} people`);
          return judge(count, await town.runTrial(count, seconds));
        }
        try {
          if (online !== undefined) return void (await holds(online));
          const most = await findMostThatHold(payers.length, holds);
          const bound = most === payers.length ? ', which is all that there are' : '';
          console.log(`One server holds ${most} people with a p99 under ${P99_LIMIT_MS} ms${bound}.`);
        } finally {
          await town.setOnline(0);
        }
      },
      { nodeOptions: profilingOptions(THIS_BUILD, values.profile) },
    ).finally(() => database.close());
    await auditStage(stage);
    console.log(`The server's peak memory was ${Math.round(peakMegabytes)} MB. The books are right.`);
  });
