import { writeFileSync } from 'node:fs';
import { type Arguments, HELP, readArguments } from './arguments.ts';
import { hasPeerOn, measureBesidePeer, type PeerRun, printPeerRun } from './better-auth.ts';
import { describeMachine } from './measure.ts';
import { buildCommit, THIS_BUILD } from './server/builds.ts';
import { type BystanderRun, measureBystander } from './server/bystander.ts';
import type { Size } from './server/population.ts';
import { printBystander, printSummary } from './server/report.ts';
import { type Run, runOn } from './server/run.ts';

async function benchmark({
  kinds,
  includesBystander,
  includesPeer,
  includesLibrary,
  json,
  against,
  ...given
}: Arguments): Promise<void> {
  const figures = {
    machine: describeMachine(),
    seconds: given.seconds,
    against,
    runs: [] as Run[],
    bystander: [] as BystanderRun[],
    betterAuth: [] as PeerRun[],
    webauthn: {},
  };
  // Also at the start, so that a path that cannot be written does not cost a whole run.
  const save = (): unknown =>
    json !== undefined && writeFileSync(json, `${JSON.stringify(figures, null, 2)}\n`);
  save();
  console.log(figures.machine);
  const plan = { ...given, builds: against ? [THIS_BUILD, buildCommit(against)] : [THIS_BUILD] };
  for (const kind of plan.parts.length > 0 ? kinds : []) {
    const runs = await runOn(kind, plan);
    for (const run of runs) printSummary(run);
    figures.runs.push(...runs);
    save();
  }
  for (const kind of includesBystander ? kinds : []) {
    const runs = await measureBystander(kind, (plan.sizes[0] as Size).payments, plan);
    for (const run of runs) printBystander(run);
    figures.bystander.push(...runs);
    save();
  }
  for (const kind of includesPeer ? kinds.filter(hasPeerOn) : []) {
    const run = await measureBesidePeer(kind, plan.sizes[0] as Size, plan);
    printPeerRun(run);
    figures.betterAuth.push(run);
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

const chosen = readOrExit();
if (chosen.wantsHelp) console.log(HELP);
else await benchmark(chosen);
