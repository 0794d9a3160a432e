import { mintRunPlanner } from '../../src/organising/standing-orders/runs.ts';
import { CommandQueue } from '../../src/payments/commands/queue.ts';
import { Runner } from '../../src/schedules/runner.ts';
import { type Caller, ok } from './caller.ts';
import { passSeconds } from './clock.ts';

/**
 * Makes every run that is due, as one more server would, without waiting for the site's own poll.
 *
 * @param options As for `queueOn`. Give them if the site was started with a daily limit, a credit limit or oversight.
 */
export async function runDueOrders({ database }, options = {}) {
  const failures = [];
  const log = { warn() {}, error: (facts) => failures.push(facts.err) };
  const { queries } = database;
  await new Runner(queries, new CommandQueue(database, options), mintRunPlanner(queries), log).runDue();
  if (failures.length > 0) throw failures[0];
}

/** Moves the clock on by an hour, in which a `daily()` order starts, and by so many days. Then makes what is due. */
export function runAfterDays(site, days = 0) {
  passSeconds(3601 + days * 86_400);
  return runDueOrders(site);
}

/** A daily schedule in UTC whose first run is so many seconds from now. */
export function daily(inSeconds = 3600, more = {}) {
  const start = new Date(Date.now() + inSeconds * 1000).toISOString().slice(0, 19);
  return { every: 'day', start, timeZone: 'UTC', ...more };
}

const wishOf = ({ id }, amount, more) => ({ targetID: id, amount, note: 'rent', schedule: daily(), ...more });

export const sendOrder = (owner: Caller, target, amount, more = {}, headers = {}) =>
  owner.post('/standing-orders', wishOf(target, amount, more), headers);

export const makeOrder = async (...call: Parameters<typeof sendOrder>) =>
  (await ok(sendOrder(...call))).standingOrder;

/** The body of an order with its passkey's signature. */
export async function signOrder(owner: Caller, target, amount, more = {}, headers = {}) {
  const wish = wishOf(target, amount, more);
  const options = await ok(owner.post('/standing-orders/challenge', wish, headers));
  return { ...wish, assertion: owner.device.authenticate(options) };
}

export const makeSignedOrder = async (owner: Caller, target, amount, more = {}, headers = {}) =>
  makeOrder(owner, target, amount, await signOrder(owner, target, amount, more, headers), headers);

export const changeOrder = (owner: Caller, { id }, action: string, headers = {}) =>
  owner.send('PUT', `/standing-orders/${id}`, { action }, headers);

export const readOrder = async (viewer: Caller, { id }, headers = {}) =>
  (await ok(viewer.send('GET', `/standing-orders/${id}`, undefined, headers))).standingOrder;

/** The earliest first. */
export const runsOf = async (viewer: Caller, { id }, headers = {}) =>
  (await ok(viewer.send('GET', `/standing-orders/${id}/runs`, undefined, headers))).runs.reverse();

export const outcomesOf = async (viewer: Caller, order) =>
  (await runsOf(viewer, order)).map(({ outcome, reason }) => reason ?? outcome);

/** The types of what the person has been told about this order itself, the earliest first. */
export const toldOf = async (person: Caller, { id }) =>
  (await person.notifications())
    .flatMap(({ type, standingOrder }) => (standingOrder?.id === id ? [type] : []))
    .reverse();
