import { test } from 'vitest';
import { refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { expectSameEconomy, expectSameMembership } from '../support/model/economy-views.ts';
import { checkAgainstModel, OPENING_BALANCE, startCast } from '../support/model/run.ts';
import { EconomyModel } from '../support/model/standing-orders.ts';
import { ECONOMY_STEPS } from '../support/model/steps/economy.ts';
import { among, PEOPLE } from '../support/model/steps/parts.ts';
import { expectSameConsole, expectSameView, idsOf } from '../support/model/views.ts';
import { actingFor, openAccount } from '../support/shared-accounts.ts';

const RUNS = Number(process.env.MODEL_RUNS ?? 4);

const DUE = {
  create: ['pay settled', 'on credit', 'insufficient_funds', 'spender_limit', 'not_allowed'],
  split: ['done'],
  answer: ['request settled', 'request denied', 'request cancelled'],
  refund: ['half', 'rest', 'already_refunded', 'not_allowed', 'transaction_not_found'],
  setMember: ['owner', 'spender', 'viewer', 'not_allowed', 'last_owner'],
  removeMember: ['done'],
  buy: ['done', 'the last', 'out_of_stock', 'price_changed', 'item_not_found', 'insufficient_funds'],
  closeOrder: ['fulfilled', 'cancelled', 'not_open', 'order_not_found'],
  reportItem: ['hidden'],
  schedule: ['pay', 'signed', 'request', 'not_allowed'],
  changeSchedule: ['paused', 'active', 'cancelled', 'standing_order_not_found'],
  wait: ['made', 'missed', 'insufficient_funds', 'spender_limit', 'for a group'],
  sight: ['finished', 'block', 'unavailable', 'membership', 'reset'],
};

/** The account gets money, a spender with a daily order, and a viewer. The site gives credit. */
const OPENING_STEPS = [
  { type: 'create', who: 0, other: PEOPLE, action: 'pay', amount: 30_000, audience: 'private' },
  { type: 'setMember', pick: 0, other: 2, role: 'spender', limit: 6000 },
  { type: 'setMember', pick: 0, other: 4, role: 'viewer' },
  { type: 'setCreditLimit', who: null, creditLimit: 20_000 },
  {
    type: 'schedule',
    who: PEOPLE,
    other: 1,
    action: 'pay',
    amount: 5500,
    audience: 'friends',
    hours: 1,
    days: 1,
  },
].map((step) => ({ ...step, memberPick: 1 }));

async function startRun() {
  const now = passSeconds(0);
  const { site, people, cast } = await startCast();
  const [organiser] = people;
  const account = await openAccount(organiser);
  const model = new EconomyModel(idsOf(people), OPENING_BALANCE, {
    ...cast,
    now,
    account: account.id,
    owner: organiser.id,
  });

  /** The account as one person calls for it. */
  function as(person) {
    model.member = person.id;
    return Object.assign(actingFor(person, account), { as });
  }

  function take(step) {
    const members = people.filter(({ id }) => model.members.has(id) || step.memberPick % 10 === 0);
    return ECONOMY_STEPS[step.type].run(step, [...people, as(among(members, step.memberPick))], model, site);
  }

  async function compare(limit) {
    const expectSameFor = (viewer) =>
      Promise.all([
        expectSameView(viewer, [...people, account], model, limit * 3),
        expectSameEconomy(viewer, model, limit),
      ]);
    await Promise.all(
      people.flatMap((person) => [expectSameFor(person), expectSameMembership(person, model)]),
    );
    await expectSameConsole(organiser, account, model, limit * 3);
    // One after another, since the model has one acting member at a time.
    for (const person of people)
      if (model.members.has(person.id)) await expectSameFor(as(person));
      else await refused(as(person).get('/me'), 403, 'not_allowed');
    return model.standingOrders.map(({ status, stopReason }) => stopReason ?? status);
  }
  for (const step of OPENING_STEPS) await take(step);
  return { site, take, compare };
}

test(
  'a shared account, refunds, the shop and standing orders agree with the model, for every viewer',
  { timeout: RUNS * 40_000 },
  () => checkAgainstModel(ECONOMY_STEPS, RUNS, startRun, DUE),
);
