// The model test's steps that make, change and run standing orders.
import fc from 'fast-check';
import { expect } from 'vitest';
import { ok } from '../../caller.ts';
import { passSeconds } from '../../clock.ts';
import { changeOrder, runDueOrders } from '../../standing-orders.ts';
import { comparableStandingOrder, runsPathOf } from '../economy-views.ts';
import { GROUP } from './console.ts';
import { MEMBER_STEPS } from './members.ts';
import { among, anyone, audience, intruder, judge, mostly, PEOPLE, personWith, pick } from './parts.ts';
import { anOwner, SHARED_ACCOUNT_STEPS } from './shared-account.ts';

const [HOUR, DAY] = [3600, 86_400];

const timing = {
  hours: fc.integer({ min: 1, max: 30 }),
  days: fc.constantFrom(1, 1, 3, 7),
  count: fc.constantFrom(undefined, undefined, 1, 3),
};

function scheduleOf({ hours, days, count }, model) {
  const terms = { start: model.now + hours * HOUR, period: days * DAY, count };
  const every = days === 7 ? { every: 'week' } : { every: 'day', interval: days };
  const start = new Date(terms.start * 1000).toISOString().slice(0, 19);
  return { terms, schedule: { start, timeZone: 'UTC', ...(count !== 1 && { ...every, count }) } };
}

export const STANDING_ORDER_STEPS = {
  schedule: {
    weight: 6,
    fields: {
      ...{ who: anyone, other: anyone, audience, isSigned: fc.boolean(), ...timing },
      amount: fc.constantFrom(400, 5500, 5500, 45_000),
      action: fc.constantFrom('pay', 'pay', 'pay', 'request'),
    },
    async run({ who, other, action, amount, audience, isSigned, ...step }, people, model) {
      const [caller, target] = [people[who], people[other].id];
      const { terms, schedule } = scheduleOf(step, model);
      const note = `Order ${model.standingOrders.length}`;
      const body = { targetID: target, action, amount: amount / 100, audience, note, schedule };
      const expected = model.schedule({ actor: caller.id, target, action, amount, audience, ...terms });
      if (isSigned && action === 'pay' && typeof expected !== 'string')
        body.assertion = caller.device.authenticate(
          await ok(caller.post('/standing-orders/challenge', body)),
        );
      return judge(await caller.post('/standing-orders', body), expected, ({ standingOrder }) => {
        expected.id = standingOrder.id;
        if (body.assertion) expected.keyFingerprint = expect.stringMatching(/\w{8}/);
        expect(comparableStandingOrder(standingOrder)).toEqual(model.standingOrderView(caller.id, expected));
        return body.assertion ? 'signed' : action;
      });
    },
  },
  scheduleForGroup: {
    weight: 1,
    fields: { intruder, action: fc.constantFrom('grant', 'charge'), ...timing },
    async run({ intruder = 0, action, ...step }, people, model) {
      const { terms, schedule } = scheduleOf(step, model);
      const note = `Order ${model.standingOrders.length}`;
      const body = { action, group: GROUP, amount: 7.5, note, schedule };
      const answer = await people[intruder].post('/admin/standing-orders', body);
      const expected = model.schedule({ actor: people[intruder].id, action, amount: 750, ...terms });
      return judge(answer, expected, ({ standingOrder }) => {
        expected.id = standingOrder.id;
        return action;
      });
    },
  },
  changeSchedule: {
    weight: 3,
    fields: {
      intruder,
      pick,
      action: fc.constantFrom('pause', 'pause', 'resume', 'resume', 'cancel', 'cancel'),
    },
    async run({ intruder, pick, action }, people, model) {
      const fits = ({ status }) => status === (action === 'resume' ? 'paused' : 'active');
      const order = mostly(model.standingOrders, fits, pick);
      const caller = people[intruder] ?? personWith(people, order.actor);
      const answer = await changeOrder(caller, order, action);
      return judge(answer, model.changeSchedule(caller.id, order, action), ({ standingOrder }) => {
        expect(comparableStandingOrder(standingOrder)).toEqual(model.standingOrderView(caller.id, order));
        return order.status;
      });
    },
  },
  /** Ends what a live order depends on, which chance alone seldom does. */
  undermine: {
    weight: 1,
    fields: { pick, isByTarget: fc.boolean() },
    run({ pick, isByTarget }, people, model) {
      const live = model.standingOrders.filter(({ status, target }) => status === 'active' && target);
      const placeOf = (id) => people.indexOf(personWith(people.slice(0, PEOPLE), id));
      const { member } = live.find((order) => order.member && order.member !== model.organiser) ?? {};
      if (member)
        return SHARED_ACCOUNT_STEPS.removeMember.run({ pick, other: placeOf(member) }, people, model);
      const { actor, target } = among(live, pick);
      const [who, other] = (isByTarget ? [target, actor] : [actor, target]).map(placeOf);
      return MEMBER_STEPS.relate.run({ who, other, wish: 'blocked' }, people, model);
    },
  },
  wait: {
    weight: 3,
    fields: { hours: fc.constantFrom(7, 24, 24, 50, 15 * 24) },
    async run({ hours }, people, model, site) {
      passSeconds(hours * HOUR);
      await runDueOrders(site);
      // Staff and owners need a recent passkey check.
      await Promise.all(people.slice(0, PEOPLE).map((person) => ok(person.signIn())));
      const runs = model.wait(hours * HOUR);
      for (const order of model.standingOrders.filter((one) => one.runs.some((run) => runs.includes(run))))
        await learnIdsOfRuns(order, people, model);
      return runs.map(({ outcome, reason, operation }) => (operation ? 'for a group' : (reason ?? outcome)));
    },
  },
};

async function learnIdsOfRuns(order, people, model) {
  const reader = order.member
    ? people[PEOPLE].as(anOwner(people, model, 0))
    : personWith(people, order.actor);
  const { runs } = await ok(reader.get(runsPathOf(order)));
  for (const { number, transactionID, operationID } of runs) {
    const { transaction, operation } = order.runs.find((run) => run.number === number) ?? {};
    if (transaction) transaction.id = transactionID;
    if (operation) operation.id = operationID;
  }
}
