// How the console does on a large site: the time of each page's reads, and whether its largest changes make payments fail.
import { parseArgs } from 'node:util';
import { measureChanges } from './console/changes.ts';
import { measureReads } from './console/reads.ts';
import { withSchool } from './console/school.ts';
import { readCount, readKinds } from './flags.ts';
import { describeMachine } from './measure.ts';
import { auditStage } from './server/stage.ts';
import { AVAILABLE_KINDS } from './site.ts';
import { printRow } from './table.ts';

const READ_LIMIT_MS = 300;
const MEMBERS = { least: 2000, most: 100_000 };

const { values } = parseArgs({
  options: {
    members: { type: 'string', default: String(MEMBERS.most) },
    database: { type: 'string', default: AVAILABLE_KINDS.join() },
  },
});
const members = readCount('members', values.members, MEMBERS.least, MEMBERS.most);
const kinds = readKinds(values.database);

const faults: string[] = [];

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
