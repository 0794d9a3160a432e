// Every state of every page, while a translator swaps its text.
import { expect, test } from 'vitest';
import { layoutFaults } from './support/layout.ts';
import { NOT_FOUND, readRoutes, titleOf } from './support/routes.ts';
import { startScene } from './support/scene.ts';
import { startTours } from './support/tour.ts';
import { installTranslator } from './support/translator.ts';
import { describeTrail, openVisitor } from './support/visitor.ts';

const scene = await startScene();
const routes = [...(await readRoutes(scene.relay.url)), NOT_FOUND];
const tour = startTours(scene);
const partsSeen = new Set<string>();

/** Each kind of element with its parent. Axe is slow, so it sees only the states of a route that bring a new one. */
function partsOfPage() {
  const kindOf = (element) =>
    [element.localName, element.getAttribute('class'), element.role, element.dataset.tone].join();
  return [...document.querySelectorAll('body *')].map(
    (each) => `${kindOf(each.parentElement)} > ${kindOf(each)}`,
  );
}

test.for(routes.map((route) => [titleOf(route), route]))(
  '%s fits every screen, can be translated, is accessible in both themes, and asks no other site',
  { timeout: 240_000 },
  async ([title, route]) => {
    const visitor = await openVisitor(scene);
    const { page } = visitor;
    await page.addInitScript(installTranslator);
    const origins = new Set();
    page.on('request', (request) => origins.add(new URL(request.url()).origin));
    const faults = new Map<string, string>();

    await tour(visitor, route, async (trail) => {
      const found = [
        ...(await page.evaluate((names) => translationFaults(names), scene.usernames)),
        ...(await layoutFaults(visitor)),
      ];
      for (const fault of found) if (!faults.has(fault)) faults.set(fault, describeTrail(trail));
      expect(await page.locator('img[src=x]').count(), 'markup stays text').toBe(0);

      const known = partsSeen.size;
      for (const part of await page.evaluate(partsOfPage)) partsSeen.add(`${title} ${part}`);
      if (partsSeen.size > known) await visitor.expectAccessibleInBothThemes();
    });

    expect([...faults].map(([fault, where]) => `${fault}: ${where}`)).toEqual([]);
    // A 403 asks for the passkey again.
    expect(visitor.errors.filter((error) => !error.includes('status of 403'))).toEqual([]);
    expect([...origins]).toEqual([scene.relay.url]);
  },
);
