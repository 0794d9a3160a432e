import { Caller, ok } from '../../support/caller.ts';
import { ORIGIN } from '../../support/site.ts';
import { Attempts } from './attempts.ts';
import { type Below, Calls } from './calls.ts';
import { type Cluster, SETUP_CODE } from './cluster.ts';

export type Scene = Awaited<ReturnType<typeof setScene>>;

/** What the workloads share. The organiser leaves the trader alone, who therefore never runs out of money. */
export async function setScene(cluster: Cluster) {
  const signUp = (name: string, server = 0) =>
    new Caller(cluster.nodes[server].url, { origin: ORIGIN, synced: true }).signUp(name);
  const people = [];
  for (let n = 0; n < 8; n++) people.push(await signUp(`person${n}`, n % 2));
  const [organiser, trader] = [await signUp('teacher'), await signUp('trader')];
  await ok(organiser.post('/me/organiser', { code: SETUP_CODE }));
  // Staff are no part of a grant or a charge for `all`.
  await ok(organiser.patch(`/admin/members/${trader.id}`, { role: 'moderator' }));
  const calls = new Calls(cluster);
  return { people, organiser, trader, calls, attempts: new Attempts(calls) };
}

export const pick = <Choice>(below: Below, choices: Choice[]) => choices[below(choices.length)];

export function pickTwo(below: Below, people: Caller[]) {
  const first = pick(below, people);
  const others = people.filter((person) => person !== first);
  return [first, pick(below, others)];
}

/** Either server, or both at once. */
export const pickServers = (below: Below) => pick(below, [[0], [1], [0, 1]]);
