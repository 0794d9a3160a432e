import { writeFileSync } from 'node:fs';
import { type Arguments, HELP, readArguments } from './arguments.ts';
import { describeMachine } from './measure.ts';
import { printGrowth, printHeading, printRow, printSummary } from './server/report.ts';
import { type Run, runOn } from './server/run.ts';
import { withEmptyDatabase } from './site.ts';

async function benchmark({ kinds, sizes, includesLibrary, json, ...plan }: Arguments): Promise<void> {
  const figures = { machine: describeMachine(), seconds: plan.seconds, runs: [] as Run[], webauthn: {} };
  // Also at the start, so that a path that cannot be written does not cost a whole run.
  const save = (): unknown =>
    json !== undefined && writeFileSync(json, `${JSON.stringify(figures, null, 2)}\n`);
  save();
  console.log(figures.machine);
  for (const kind of plan.workloads.length > 0 ? kinds : []) {
    let smallest: Run | undefined;
    for (const size of sizes) {
      printHeading(kind, size);
      const run = await withEmptyDatabase(kind, (url) =>
        runOn(kind, url, { ...plan, size }, (row) => printRow(kind, row)),
      );
      printSummary(run);
      if (smallest) printGrowth(smallest, run);
      smallest ??= run;
      figures.runs.push(run);
      save();
    }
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
