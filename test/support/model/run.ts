import fc from 'fast-check';
import { expect } from 'vitest';
import { setRole } from '../commands.ts';
import { startSite } from '../site.ts';
import { groupOf } from '../staff.ts';
import { GROUP } from './steps/console.ts';
import { PEOPLE, roundsOf } from './steps/parts.ts';
import { idsOf } from './views.ts';

export const OPENING_BALANCE = 50_000;

const seed = Number(process.env.MODEL_SEED ?? 20_261);

/** The console reaches everyone on a site, so each run has its own. */
export async function startCast() {
  const site = await startSite();
  const people = await site.signUpMany(PEOPLE);
  const [organiser, moderator] = people;
  const group = people.slice(1, 4);
  await setRole(site, organiser, 'organiser');
  await setRole(site, moderator, 'moderator');
  await groupOf(organiser, group, GROUP);
  return { site, people, cast: { organiser: organiser.id, moderator: moderator.id, group: idsOf(group) } };
}

/**
 * @param startRun Gives a new site, with `take` to run one step and `compare` to check every view. Both name outcomes.
 * @param due The outcomes that the steps must reach, or their agreement with the model would say little.
 */
export async function checkAgainstModel(steps, numRuns: number, startRun, due) {
  const outcomes = new Set();
  await fc.assert(
    fc.asyncProperty(roundsOf(steps), fc.integer({ min: 3, max: 8 }), async (rounds, limit) => {
      const { site, take, compare } = await startRun();
      for (const round of rounds) {
        for (const step of round)
          for (const outcome of [await take(step)].flat()) outcomes.add(`${step.type}: ${outcome}`);
        for (const sight of await compare(limit)) outcomes.add(`sight: ${sight}`);
      }
      expect(await site.audit()).toMatchObject({ isRight: true });
      await site.app.close();
    }),
    { seed, numRuns, unbiased: true, endOnFailure: true },
  );
  const missed = Object.entries(due)
    .flatMap(([type, names]) => names.map((name) => `${type}: ${name}`))
    .filter((outcome) => !outcomes.has(outcome));
  expect(missed).toEqual([]);
}
