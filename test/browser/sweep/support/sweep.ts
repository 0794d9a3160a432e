import { expect, test } from 'vitest';
import { callFaults } from './faults.ts';
import { startLooking } from './looks.ts';
import type { Call } from './relay.ts';
import { groupOf, NOT_FOUND, readRoutes, titleOf } from './routes.ts';
import { startScene } from './scene.ts';
import { startTours } from './tour.ts';
import { openVisitor } from './visitor.ts';

/** Declares a test for each route of a group. */
export async function sweep(group: ReturnType<typeof groupOf>) {
  const scene = await startScene();
  const routes = [NOT_FOUND, ...(await readRoutes(scene.relay.url))];
  const tour = startTours(scene);
  const frame = { person: scene.member, address: NOT_FOUND.path, presses: [] };
  let frameCalls: Call[] | undefined;

  test.for(routes.filter((route) => groupOf(route) === group).map((route) => [titleOf(route), route]))(
    '%s looks right in every state, and says what is true when each of its calls fails',
    { timeout: 300_000 },
    async ([, route]) => {
      const visitor = await openVisitor(scene);
      const origins = new Set();
      visitor.page.on('request', (request) => origins.add(new URL(request.url()).origin));

      const { look, faults } = startLooking(visitor);
      const stops = await tour(visitor, route, look);
      expect.soft(faults()).toEqual([]);
      // A 403 asks for the passkey again.
      expect.soft(visitor.errors.splice(0).filter((error) => !error.includes('status of 403'))).toEqual([]);

      // The frame's calls are the same around every page, and are tried once.
      const isFramed = route.isSignedIn && route !== NOT_FOUND;
      if (isFramed) frameCalls ??= (await visitor.follow(frame, { isFresh: true })).calls();
      expect.soft(await callFaults(visitor, stops, isFramed ? frameCalls : [])).toEqual([]);
      expect.soft(visitor.errors.filter((error) => !error.startsWith('Failed to load resource'))).toEqual([]);
      expect([...origins]).toEqual([scene.relay.url]);
    },
  );
}
