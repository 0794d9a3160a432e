// Finds every state of a page that pressing its controls leads to: tabs, dialogs, reviews and results.
import { expect } from 'vitest';
import type { Call } from './relay.ts';
import { type Route, withoutIds } from './routes.ts';
import type { Scene } from './scene.ts';
import { describeTrail, type Trail, type Visitor } from './visitor.ts';

export interface Stop {
  trail: Trail;
  /** Where the trail ends, and where its last control was pressed. Both are without ids. */
  path: string;
  from: string | undefined;
  heading: string;
  calls: Call[];
  /** The texts of the page's empty lists. */
  placeholders: string[];
}

function visitorsOf(scene: Scene, { path, isSignedIn, access }: Route) {
  const { member, newcomer, organiser, moderator, participants } = scene;
  if (path === '/app/study')
    return isSignedIn ? [participants.busy, participants.finished] : [participants.withoutAccount];
  if (path.startsWith('/app/study/')) return [isSignedIn ? participants.busy : participants.withoutAccount];
  if (access)
    return { organiser: [organiser], staff: [organiser, moderator], anyone: [organiser, member] }[access];
  return isSignedIn ? [member, newcomer] : [undefined];
}

export function startsOf(scene: Scene, route: Route): Trail[] {
  const { path, access } = route;
  const [first, ...others] = visitorsOf(scene, route);
  const start = (person: Trail['person'], address: string): Trail => ({ person, address, presses: [] });
  const parameter = /:(\w+)/.exec(path)?.[1];
  if (!parameter) return [first, ...others].map((person) => start(person, path));
  if (!scene.ids[parameter])
    throw new Error(`The sweep has no value for :${parameter} in ${path}. Add some to \`ids\` in scene.ts.`);
  const addresses: string[] = scene.ids[parameter].map((id) => path.replace(`:${parameter}`, id));
  return [
    ...addresses.map((address) => start(first, address)),
    // A moderator gets less of the same page.
    ...(access ? others.map((person) => start(person, addresses[0])) : []),
  ];
}

export function readPage() {
  const textsOf = (selector) =>
    [...document.querySelectorAll(selector)].map(({ textContent }) => textContent);
  return {
    pathname: location.pathname,
    heading: textsOf('h1')[0],
    problems: textsOf('.message[data-tone=problem]'),
    placeholders: textsOf('.placeholder'),
    hasFailedToLoad: textsOf('.load-failure').length > 0,
    hasCrashed: textsOf('h1')[0] === 'This page could not be shown',
  };
}

/** Each control is pressed once on each route, however many addresses and tours lead to it. */
export function startTours(scene: Scene) {
  const pressed = new Set<string>();
  const reached = new Set<string>();

  return async function tour(visitor: Visitor, route: Route, look: (trail: Trail) => Promise<void>) {
    const stops: Stop[] = [];
    const queue = startsOf(scene, route).map((trail) => ({ trail, from: undefined as string | undefined }));
    const stuck = new Map<string, string>();

    for (const { trail, from } of queue) {
      const control = from && `${from} ${trail.presses.at(-1)}`;
      if (pressed.has(control)) continue;
      const { calls, isInvalid } = await visitor.follow(trail);
      const { pathname, problems, hasFailedToLoad, hasCrashed, ...shown } =
        await visitor.page.evaluate(readPage);
      expect(hasFailedToLoad || hasCrashed, `${describeTrail(trail)} shows no page: ${problems}`).toBe(false);
      const path = withoutIds(pathname);
      // A confirmation's address leads back to its form, whose tour has been through both.
      if (!from && path !== withoutIds(route.path) && reached.has(withoutIds(route.path))) break;
      await look(trail);

      // A form may need another control first, as a split needs people. It is tried again after each of those.
      if (control && (isInvalid || problems.length > 0)) {
        stuck.set(control, `${describeTrail(trail)}: ${problems[0] ?? 'a field is not valid'}`);
        continue;
      }
      if (control) pressed.add(control);
      reached.add(path);
      await visitor.fill();
      stops.push({ trail, path, from, calls: calls(), ...shown });

      // The page that a finished action leads to has a tour of its own.
      if (from && path !== from && calls().some(({ isWrite }) => isWrite)) continue;
      for (const label of await visitor.page.evaluate(() => controls.labels()))
        queue.push({ trail: { ...trail, presses: [...trail.presses, label] }, from: path });
    }

    const neverPassed = [...stuck].filter(([control]) => !pressed.has(control)).map(([, why]) => why);
    expect.soft(neverPassed, 'The sweep cannot get past these. See `answers` in scene.ts').toEqual([]);
    expect(
      reached.has(withoutIds(route.path)),
      `${route.path} sends the sweep elsewhere, and no form leads to it. Give scene.ts what it needs`,
    ).toBe(true);
    return stops;
  };
}
