// How the console does on a large site: the time of each page's reads, and whether its largest changes make payments fail.
import { parseArgs } from 'node:util';
import { measureChanges } from './console/changes.ts';
import { measureReads } from './console/reads.ts';
import { withSchool } from './console/school.ts';
import { describeMachine } from './measure.ts';
import { showProgress } from './server/progress.ts';
import { auditStage } from './server/stage.ts';
import { AVAILABLE_KINDS, type Kind } from './site.ts';

const READ_LIMIT_MS = 300;
const MEMBERS = { least: 2000, most: 100_000 };

const { values } = parseArgs({
  options: {
    members: { type: 'string', default: String(MEMBERS.most) },
    database: { type: 'string', default: AVAILABLE_KINDS.join() },
  },
});
const members = Number(values.members);
if (!Number.isInteger(members) || members < MEMBERS.least || members > MEMBERS.most)
  throw new Error(`--members must be a whole number from ${MEMBERS.least} to ${MEMBERS.most}.`);
const kinds = values.database.split(',') as Kind[];
if (!kinds.every((kind) => AVAILABLE_KINDS.includes(kind)))
  throw new Error(`--database takes ${AVAILABLE_KINDS.join(', ')}, not ${JSON.stringify(values.database)}.`);

const faults: string[] = [];

function printRow(title: string, ...figures: (number | string)[]): void {
  showProgress('');
  const cells = figures.map((figure) => String(typeof figure === 'number' ? Math.round(figure) : figure));
  console.log(title.padEnd(40) + cells.map((cell) => cell.padStart(12)).join(''));
}

console.log(describeMachine());
for (const kind of kinds)
  await withSchool(kind, members, async (school) => {
    console.log(`\n${kind}, ${members} members`);
    printRow('Read', 'median ms', 'slowest ms');
    for await (const { name, medianMs, slowestMs } of measureReads(school)) {
      printRow(name, medianMs, slowestMs);
      if (slowestMs > READ_LIMIT_MS) faults.push(`${kind}: "${name}" took ${Math.round(slowestMs)} ms.`);
    }
    printRow('Payments beside', 'its ms', 'made', 'failed', 'median ms', 'slowest ms');
    for await (const { name, ms, made, failures, medianMs, slowestMs } of measureChanges(school)) {
      printRow(name, ms, made, failures.length, medianMs, slowestMs);
      if (failures.length > 0)
        faults.push(
          `${kind}: ${failures.length} payments failed beside "${name}". The first: ${failures[0]}`,
        );
    }
    await auditStage(school.stage);
  });

for (const fault of faults) console.error(fault);
if (faults.length > 0) process.exitCode = 1;
