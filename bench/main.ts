import { writeFileSync } from 'node:fs';
import { type Arguments, HELP, readArguments } from './arguments.ts';
import { describeMachine } from './measure.ts';
import { printHeading, printRow, printSummary } from './server/report.ts';
import { type Run, runOn } from './server/run.ts';

async function benchmark({ kinds, includesLibrary, json, ...plan }: Arguments): Promise<void> {
  const figures = { machine: describeMachine(), seconds: plan.seconds, runs: [] as Run[], webauthn: {} };
  // Also at the start, so that a path that cannot be written does not cost a whole run.
  const save = (): unknown =>
    json !== undefined && writeFileSync(json, `${JSON.stringify(figures, null, 2)}\n`);
  save();
  console.log(figures.machine);
  for (const kind of plan.workloads.length > 0 ? kinds : []) {
    printHeading(kind);
    const runs = await runOn(kind, plan, (...row) => printRow(kind, ...row));
    for (const run of runs) printSummary(run);
    figures.runs.push(...runs);
    save();
  }
  if (includesLibrary) figures.webauthn = await (await import('./webauthn.ts')).benchmarkWebAuthn();
  save();
}

function readOrExit(): Arguments {
  try {
    return readArguments(process.argv.slice(2));
  } catch (error) {
    console.error(`${(error as Error).message}\n\n${HELP}`);
    process.exit(2);
  }
}

const given = readOrExit();
if (given.wantsHelp) console.log(HELP);
else await benchmark(given);
