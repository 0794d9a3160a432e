// Makes each call that a tour has seen fail, and judges what the page then says.
import { LOST_WITH_THE_REPLY, SAFE_TO_REPEAT, SILENT } from './exceptions.ts';
import { layoutFaults, SMALL_SCREENS } from './layout.ts';
import { CAUSE, type Call, type Failure } from './relay.ts';
import { withoutIds } from './routes.ts';
import { readPage, type Stop } from './tour.ts';
import { describeTrail, type Visitor } from './visitor.ts';

/** These only prepare an action, which has not happened when their reply is lost. */
const PREPARES = /\/(challenge|reauthenticate|review)$/;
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

const describeCall = ({ from, path, trail }: Stop, { name }: Call) =>
  `${from ?? path} ${name}${from ? ` after ${trail.presses.at(-1)}` : ''}`;

/** What is wrong with the page's answer to one failure of one call. */
async function judge(visitor: Visitor, stop: Stop, call: Call, failure: Failure) {
  const { page } = visitor;
  const { name, isWrite } = call;
  // A read is made only if the page has not cached its answer.
  const { calls } = await visitor.follow(stop.trail, { fault: { name, failure }, isFresh: !isWrite });
  const hasFailed = () => calls().some(({ isFailed }) => isFailed);
  if (!hasFailed()) await visitor.fill();
  if (!hasFailed()) return ['the page did not make the call again'];

  const inView: string[] = await page.evaluate(messagesInView);
  const said: string[] = await page.evaluate(() => [...probe.said]);
  const { pathname, heading, placeholders, hasCrashed } = await page.evaluate(readPage);
  const leadsOn = stop.from !== undefined && stop.from !== stop.path;
  const showsResultPage = leadsOn && heading === stop.heading && withoutIds(pathname) === stop.path;
  const acceptedCount = (all: Call[]) => all.filter((each) => each.name === name && each.isAccepted).length;
  const hasHappened = failure === 'lost' && !PREPARES.test(name);
  const loss = LOST_WITH_THE_REPLY.find(([pattern]) => pattern.test(describeCall(stop, call)))?.[1];

  const broken = hasHappened
    ? {
        'no message is in view': inView.length === 0 && !showsResultPage,
        'it claims a failure': !loss && said.some((text) => CLAIMS_FAILURE.test(text)),
        'it does not say what was lost': loss && !inView.some((text) => text.includes(loss)),
        'it was sent twice': !SAFE_TO_REPEAT.has(name) && acceptedCount(calls()) > acceptedCount(stop.calls),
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
  if (hasCrashed) faults.push('it crashed');
  return [
    ...faults.map((fault) => `${fault} (${said.join(' | ') || 'nothing was said'})`),
    ...(await visitor.translationFaults()),
    ...(await layoutFaults(visitor, SMALL_SCREENS)),
  ];
}

const isChange = ({ name, isWrite }: Call) => isWrite && !PREPARES.test(name);

/** After a change, the calls that change nothing are those of a page, and are tried when that page opens. */
function callsToTry({ calls, from }: Stop): Call[] {
  const firstChange = calls.findIndex((call) => isChange(call) && call.isAccepted);
  if (!from || firstChange < 0) return calls;
  return calls.filter((call, index) => index < firstChange || isChange(call));
}

/** A change is tried once for each control that makes it, and any other call once, unless it is among `skipped`. */
export async function callFaults(visitor: Visitor, stops: Stop[], skipped: Call[]): Promise<string[]> {
  const tried = new Set(skipped.map(({ name }) => name));
  const faults: string[] = [];
  for (const stop of stops) {
    for (const call of callsToTry(stop)) {
      const description = describeCall(stop, call);
      const key = isChange(call) ? description : call.name;
      if (tried.has(key) || SILENT.some((pattern) => pattern.test(description))) continue;
      tried.add(key);
      for (const failure of failuresOf(call))
        for (const fault of await judge(visitor, stop, call, failure))
          faults.push(`${describeTrail(stop.trail)}, with ${call.name} ${failure}: ${fault}`);
    }
  }
  return faults;
}
