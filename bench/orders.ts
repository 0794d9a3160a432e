// How soon standing orders that all fall due at once are paid, and what that does to other payments.
import { parseArgs } from 'node:util';
import { readCount, readKinds } from './flags.ts';
import { describeMachine } from './measure.ts';
import { type Flow, measureRush } from './orders/rush.ts';
import { THIS_BUILD } from './server/builds.ts';
import { makePopulation, type Person } from './server/population.ts';
import { auditStage, withStage } from './server/stage.ts';
import { AVAILABLE_KINDS, withServers } from './site.ts';
import { printRow } from './table.ts';

const LIMIT_MS = 60_000;
const LEAST_PEOPLE = 2000;
const OTHER_PAYERS = 200;

const { values } = parseArgs({
  options: {
    orders: { type: 'string', default: '10000' },
    servers: { type: 'string', default: '1' },
    database: { type: 'string', default: AVAILABLE_KINDS.join() },
  },
});
const orderCount = readCount('orders', values.orders, 1, 100_000);
const serverCount = readCount('servers', values.servers, 1, 8);
const kinds = readKinds(values.database);

const size = Math.max(LEAST_PEOPLE, orderCount + 1);
const population = makePopulation({ people: size, payments: size });
// A run reads no friendships, and a block would stop its order.
for (const { friends, blocked } of population.people) for (const others of [friends, blocked]) others.clear();
const payers = population.crowd.slice(0, OTHER_PAYERS);
const landlord = payers[0] as Person;
const owners = population.people.filter((person) => person !== landlord).slice(0, orderCount);
const PAYEES: Record<string, (place: number) => Person> = {
  'Many payers, many payees': (place) => owners[place + 1] ?? landlord,
  'Everyone to one payee': () => landlord,
};

const faults: string[] = [];

function printFlow(title: string, { ms, made, failures, medianMs, slowestMs }: Flow): void {
  printRow(`  Other payments ${title}`, '', '', (made * 1000) / ms, failures.length, medianMs, slowestMs);
}

console.log(describeMachine());
for (const kind of kinds)
  await withStage(kind, { build: THIS_BUILD, population, payers }, async (stage) => {
    console.log(`\n${kind}, ${orderCount} orders, ${serverCount} ${serverCount > 1 ? 'servers' : 'server'}`);
    printRow('', 'first ms', 'last ms', 'a second', 'failed', 'median ms', 'slowest ms');
    await withServers(stage.url, serverCount, async (ports) => {
      for (const [name, payeeOf] of Object.entries(PAYEES)) {
        const pairs = owners.map((owner, place) => ({ owner, payee: payeeOf(place) }));
        const { firstMs, lastMs, before, during } = await measureRush(stage, ports, pairs);
        printRow(name, firstMs, lastMs);
        printFlow('before', before);
        printFlow('during', during);
        if (lastMs > LIMIT_MS) faults.push(`${kind}: "${name}" took ${Math.round(lastMs)} ms.`);
        const failures = [...before.failures, ...during.failures];
        if (failures.length > 0)
          faults.push(
            `${kind}: ${failures.length} payments failed beside "${name}". The first: ${failures[0]}`,
          );
      }
    });
    await auditStage(stage);
    console.log('Each order ran once, and the books are right.');
  });

for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
