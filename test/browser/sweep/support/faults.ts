// Makes each call that a tour has seen fail, and judges what the page then says.
import { expect, test } from 'vitest';
import { layoutFaults, SCREENS } from './layout.ts';
import { CAUSE, type Call, type Failure } from './relay.ts';
import { NOT_FOUND, type Route, readRoutes, titleOf, withoutIds } from './routes.ts';
import { startScene } from './scene.ts';
import { readPage, type Stop, startTours } from './tour.ts';
import { describeTrail, openVisitor, type Visitor } from './visitor.ts';

/** The calls that may fail in silence. Each is matched as `PATH CALL`, with ` after CONTROL` if a press made it. */
const SILENT: [RegExp, reason: string][] = [];

/** These only prepare an action, which has not happened when their reply is lost. */
const PREPARES = /\/(challenge|reauthenticate)$/;
const CLAIMS_FAILURE = /^problem:|not gone through|nothing was|failed/i;

/** Runs in the page. The messages that are wholly on the screen, with nothing above them. */
function messagesInView(): string[] {
  const overlays = [...document.querySelectorAll('.navigation, .floating, dialog[open]')];
  return [...document.querySelectorAll('.message, .connection-notice')]
    .filter((message) => {
      const { top, bottom, left, right, height } = message.getBoundingClientRect();
      const isCovered = overlays.some((overlay) => {
        const above = overlay.getBoundingClientRect();
        return !overlay.contains(message) && above.top < bottom - 1 && above.bottom > top + 1;
      });
      return (
        height > 0 && top >= -1 && left >= 0 && bottom <= innerHeight + 1 && right <= innerWidth && !isCovered
      );
    })
    .filter((message) => message.closest('[aria-live]'))
    .map(({ dataset, textContent }) => `${dataset.tone ?? 'problem'}: ${textContent}`);
}

function failuresOf({ name, isWrite }: Call): Failure[] {
  if (!isWrite) return ['refused'];
  return PREPARES.test(name) ? ['refused', 'lost'] : ['refused', 'cut', 'lost'];
}

/** What is wrong with the page's answer to one failure of one call. */
async function judge(visitor: Visitor, stop: Stop, { name, isWrite }: Call, failure: Failure) {
  const { page } = visitor;
  // A read is made only if the page has not cached its answer.
  const { calls } = await visitor.follow(stop.trail, { fault: { name, failure }, isFresh: !isWrite });
  const hasFailed = () => calls().some(({ isFailed }) => isFailed);
  if (!hasFailed()) await visitor.fill();
  if (!hasFailed()) return ['the page did not make the call again'];

  const inView: string[] = await page.evaluate(messagesInView);
  const said: string[] = await page.evaluate(() => [...probe.said]);
  const { pathname, heading, placeholders } = await page.evaluate(readPage);
  const showsResultPage =
    heading === stop.heading && withoutIds(pathname) === stop.path && stop.path !== stop.from;
  const acceptedCount = (all: Call[]) => all.filter((call) => call.name === name && call.isAccepted).length;
  const hasHappened = failure === 'lost' && !PREPARES.test(name);

  const broken = hasHappened
    ? {
        'no message is in view': inView.length === 0 && !showsResultPage,
        'it claims a failure': said.some((text) => CLAIMS_FAILURE.test(text)),
        'it was sent twice': acceptedCount(calls()) > acceptedCount(stop.calls),
      }
    : {
        'no message is in view': inView.length === 0,
        'no message in view gives the cause':
          failure === 'refused' && !inView.some((text) => text.includes(CAUSE)),
        'it claims a success':
          isWrite && (showsResultPage || said.some((text) => text.startsWith('success:'))),
        'it shows a list as empty': placeholders.some((text) => !stop.placeholders.includes(text)),
      };
  const faults = Object.keys(broken).filter((fault) => broken[fault]);
  return [
    ...faults.map((fault) => `${fault} (${said.join(' | ') || 'nothing was said'})`),
    ...(await layoutFaults(visitor, SCREENS.slice(-2))),
  ];
}

/** The reads that follow a change are those of a page, and are tried when that page opens. */
function callsToTry({ calls, trail }: Stop): Call[] {
  const firstChange = calls.findIndex(
    ({ name, isWrite, isAccepted }) => isWrite && isAccepted && !PREPARES.test(name),
  );
  const isAction = trail.presses.length > 0 && firstChange >= 0;
  return calls.filter(({ isWrite }, index) => isWrite || !isAction || index < firstChange);
}

/** Declares a test for each chosen route. */
export async function testFailingCalls(isChosen: (route: Route) => boolean) {
  const scene = await startScene();
  const routes = [NOT_FOUND, ...(await readRoutes(scene.relay.url))].filter(isChosen);
  const tour = startTours(scene);

  test.for(routes.map((route) => [titleOf(route), route]))(
    '%s says what is true when each of its calls fails',
    { timeout: 300_000 },
    async ([, route]) => {
      const visitor = await openVisitor(scene);
      const frame = await visitor.follow({ person: scene.member, address: NOT_FOUND.path, presses: [] });
      // The frame's calls are the same around every page, and are tried once.
      const tried = new Set(
        route.isSignedIn && route !== NOT_FOUND ? frame.calls().map(({ name }) => name) : [],
      );
      const faults: string[] = [];

      for (const stop of await tour(visitor, route)) {
        const control = stop.trail.presses.at(-1);
        for (const call of callsToTry(stop)) {
          const description = `${stop.from ?? stop.path} ${call.name}${control ? ` after ${control}` : ''}`;
          const key = call.isWrite && !PREPARES.test(call.name) ? description : call.name;
          if (tried.has(key) || SILENT.some(([pattern]) => pattern.test(description))) continue;
          tried.add(key);
          for (const failure of failuresOf(call)) {
            const found = await judge(visitor, stop, call, failure);
            if (process.env.SWEEP_LOG)
              console.log(
                describeTrail(stop.trail),
                '|',
                call.name,
                failure,
                JSON.stringify(await visitor.page.evaluate(messagesInView)),
              );
            faults.push(
              ...found.map((fault) => `${describeTrail(stop.trail)}, with ${call.name} ${failure}: ${fault}`),
            );
          }
        }
      }
      expect(faults).toEqual([]);
    },
  );
}
