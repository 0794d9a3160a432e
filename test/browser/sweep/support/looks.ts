import { layoutFaults } from './layout.ts';
import { describeTrail, type Trail, type Visitor } from './visitor.ts';

/** Runs in the page. Each kind of element, with its parent. */
function partsOfPage() {
  const kindOf = (element) =>
    [element.localName, element.getAttribute('class'), element.role, element.dataset.tone].join();
  return [...document.querySelectorAll('body *')].map(
    (each) => `${kindOf(each.parentElement)} > ${kindOf(each)}`,
  );
}

/** Looks at each state of one route, and keeps each fault with the first trail that led to it. */
export function startLooking(visitor: Visitor) {
  const { page } = visitor;
  const trailsByFault = new Map<string, Trail>();
  const partsSeen = new Set<string>();

  return {
    async look(trail: Trail) {
      const found = [...(await visitor.translationFaults()), ...(await layoutFaults(visitor))];
      if (await visitor.shows('img[src=x]')) found.push('Someone’s text became markup');
      for (const fault of found) if (!trailsByFault.has(fault)) trailsByFault.set(fault, trail);

      // Axe is slow, so it sees only the states that bring a new kind of element.
      const known = partsSeen.size;
      for (const part of await page.evaluate(partsOfPage)) partsSeen.add(part);
      if (partsSeen.size === known) return;
      // The tap guard marks a button as disabled for a moment, and axe would skip its contrast.
      await visitor.untilGone('[data-guarding]');
      await visitor.expectAccessibleInBothThemes();
    },
    faults: () => [...trailsByFault].map(([fault, trail]) => `${describeTrail(trail)}: ${fault}`),
  };
}
