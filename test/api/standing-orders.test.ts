import { describe, expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { addMember, openAccount, setMember } from '../support/shared-accounts.ts';
import { startSite } from '../support/site.ts';
import {
  changeOrder,
  daily,
  makeOrder,
  outcomesOf,
  readOrder,
  runAfterDays,
  runDueOrders,
  runsOf,
  sendOrder,
  toldOf,
} from '../support/standing-orders.ts';
import { statementsOf } from '../support/statements.ts';
import { PATIENTLY, times } from '../support/waiting.ts';

const DAY = 86_400;
const site = await startSite();

const listed = async (person, query = '') =>
  (await ok(person.get(`/standing-orders?${query}`))).standingOrders.map(({ id }) => id);

describe('running', () => {
  test('the server makes a run by itself, and an order that runs once is then finished', async () => {
    const [ada, bo] = await site.signUpMany(2);
    const order = await makeOrder(ada, bo, 8, { schedule: daily(0, { every: undefined }) });
    await expect.poll(bo.balance, PATIENTLY).toBe(508);
    expect(await readOrder(ada, order)).toMatchObject({ status: 'finished', dateNext: null, nextRun: null });
    const [{ transactionID }] = await runsOf(ada, order);
    expect(await bo.notifications()).toMatchObject([
      {
        type: 'payment_received',
        transaction: { id: transactionID, standingOrderID: order.id, note: 'rent' },
      },
    ]);
  });

  test('it pays at each due time and never before, up to its count', async () => {
    const [ada, bo] = await site.signUpMany(2);
    const now = passSeconds(0);
    const order = await makeOrder(ada, bo, 8, { schedule: daily(3600, { interval: 2, count: 2 }) });
    expect(order).toMatchObject({
      status: 'active',
      action: 'pay',
      amount: 8,
      dateNext: now + 3600,
      nextRun: 1,
    });
    const balances = [];
    for (const seconds of [3599, 1, 2 * DAY - 1, 1, 2 * DAY]) {
      passSeconds(seconds);
      await runDueOrders(site);
      balances.push(await bo.balance());
    }
    expect(balances).toEqual([500, 508, 508, 516, 516]);
    expect((await runsOf(ada, order)).map(({ dateDue }) => dateDue - now)).toEqual([3600, 3600 + 2 * DAY]);
    expect((await readOrder(ada, order)).status).toBe('finished');
  });

  test('an order that asks makes a request at each run, and moves no money', async () => {
    const [ada, bo] = await site.signUpMany(2);
    const { id } = await makeOrder(ada, bo, 8, { action: 'request' });
    await runAfterDays(site, 1);
    const request = { action: 'request', status: 'pending', amount: 8, standingOrderID: id };
    const { data } = await ok(bo.get('/transactions/outstanding'));
    expect(data).toMatchObject([request, request]);
    await ok(bo.answer(data[0], 'approve'));
    expect(await ada.balance()).toBe(508);
  });

  test('servers that run at once make each run once, also when the orders share their people', async () => {
    const [ada, bo] = await site.signUpMany(2);
    await times(6, (n) => (n % 2 ? makeOrder(ada, bo, 3) : makeOrder(bo, ada, 1)));
    passSeconds(3601 + 2 * DAY);
    await Promise.all([times(3, () => runDueOrders(site)), ok(ada.pay(bo, 100))]);
    expect([await ada.balance(), await bo.balance()]).toEqual([382, 618]);
  });

  test('after a long absence the latest 12 runs are made, and the owner is told of the others', async () => {
    const [ada, bo] = await site.signUpMany(2);
    const order = await makeOrder(ada, bo, 1);
    await runAfterDays(site, 14);
    const [missed, ...made] = await runsOf(ada, order);
    expect(missed).toMatchObject({ outcome: 'missed', number: 3, missedCount: 3 });
    expect(made.map(({ number }) => number)).toEqual([4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15]);
    expect([await bo.balance(), await toldOf(ada, order), await toldOf(bo, order)]).toEqual([
      512,
      ['runs_missed'],
      [],
    ]);
    expect(await runsOf(bo, order)).toEqual(made);
  });

  test('late runs come in the order of their times, so wages arrive before the rent that they pay', async () => {
    const [ada, bo, cy] = await site.signUpMany(3);
    await ok(bo.pay(cy, 500));
    const rent = await makeOrder(bo, cy, 10, { schedule: daily(3000) });
    await makeOrder(ada, bo, 10, { schedule: daily(2000) });
    await runAfterDays(site, 2);
    expect(await outcomesOf(bo, rent)).toEqual(['made', 'made', 'made']);
  });

  test('a run without funds is skipped for good, both are told, and the order goes on', async () => {
    const [ada, bo] = await site.signUpMany(2);
    const order = await makeOrder(ada, bo, 600);
    await runAfterDays(site);
    const standingOrder = { id: order.id, action: 'pay', amount: 600 };
    expect([...(await ada.notifications()), ...(await bo.notifications())]).toMatchObject([
      {
        type: 'run_skipped',
        actor: { id: bo.id },
        standingOrder: { ...standingOrder, note: 'rent', own: true },
      },
      {
        type: 'run_skipped',
        actor: { id: ada.id },
        standingOrder: { ...standingOrder, note: '', own: false },
      },
    ]);
    // Until a transaction has the note, nobody could report it and no oversight would see it.
    for (const path of ['/me/notifications', '/standing-orders?direction=incoming', '/me/export'])
      expect((await bo.get(path)).text).not.toContain('"rent"');
    await ok(bo.pay(ada, 100));
    await runAfterDays(site, 1);
    expect((await readOrder(bo, order)).note).toBe('rent');
    expect([await outcomesOf(bo, order), await ada.balance()]).toEqual([['insufficient_funds', 'made'], 0]);
  });

  test('twenty runs that are due together take fewer than two statements each', async () => {
    const [ada, bo] = await site.signUpMany(2);
    await times(20, () => makeOrder(ada, bo, 1, { schedule: daily(60, { count: 1 }) }));
    const statements = await statementsOf(() => {
      passSeconds(61);
      return runDueOrders(site);
    });
    expect(await bo.balance()).toBe(520);
    // The site's own poll may take the same page.
    expect(statements.length).toBeLessThan(40);
  });

  test('an order that is broken is logged, and holds up no other', async () => {
    const own = await startSite({ logLevel: 'silent' });
    const [ada, bo] = await own.signUpMany(2);
    const broken = await makeOrder(ada, bo, 1);
    await makeOrder(ada, bo, 2);
    await own.queries
      .updateTable('standing_orders')
      .set({ schedule: '{' })
      .where('id', '=', broken.id)
      .execute();
    await expect(runAfterDays(own)).rejects.toThrow('JSON');
    expect(await bo.balance()).toBe(502);
    await own.app.close();
  });
});

describe('limits', () => {
  test('unsigned runs share the daily limit with payments by hand, and only the owner hears of a refusal', async () => {
    const [ada, bo] = await site.signUpMany(2);
    await ok(ada.put('/me/settings', { unsignedDailyLimit: 10 }));
    await refused(sendOrder(ada, bo, 10.01), 403, 'signature_required', 'amount');
    await makeOrder(ada, bo, 6);
    const second = await makeOrder(ada, bo, 6);
    await runAfterDays(site);
    expect([await outcomesOf(ada, second), await toldOf(ada, second)]).toEqual([
      ['signature_required'],
      ['run_refused'],
    ]);
    await refused(bo.get(`/standing-orders/${second.id}`), 404, 'standing_order_not_found');
    await refused(ada.pay(bo, 4.01), 403, 'signature_required', 'amount');
    expect(await bo.balance()).toBe(506);
  });

  test("a spender's order counts toward their limit, and only they or an owner can change it", async () => {
    const [ada, bo, cy, payee] = await site.signUpMany(4);
    const cafe = await openAccount(ada, 100);
    const [spender, other] = [await addMember(ada, cafe, bo, 'spender', 10), await addMember(ada, cafe, cy)];
    await refused(sendOrder(spender, payee, 10.01), 403, 'spender_limit', 'amount');
    const [first, second] = [await makeOrder(spender, payee, 6), await makeOrder(spender, payee, 6)];
    await refused(changeOrder(other, first, 'cancel'), 403, 'not_allowed');
    await ok(setMember(ada, cafe, cy, 'viewer'));
    await refused(sendOrder(other, payee, 1), 403, 'not_allowed');
    await runAfterDays(site);
    expect([await outcomesOf(other, first), await outcomesOf(other, second)]).toEqual([
      ['made'],
      ['spender_limit'],
    ]);
    await refused(spender.pay(payee, 4.01), 403, 'spender_limit', 'amount');
    expect([(await readOrder(cafe, first)).by.id, (await readOrder(payee, first)).by]).toEqual([
      bo.id,
      undefined,
    ]);
    await ok(changeOrder(spender, first, 'pause'));
    await ok(changeOrder(cafe, first, 'cancel'));
  });

  test('an account has at most 5,000 orders that are active or paused', async () => {
    const [ada, bo] = await site.signUpMany(2);
    const order = await makeOrder(ada, bo, 1);
    await ok(changeOrder(ada, order, 'pause'));
    const stored = site.queries.selectFrom('standing_orders').selectAll().where('id', '=', order.id);
    const { id: _own, ...row } = await stored.executeTakeFirst();
    await site.database.transaction(({ insertRows }) => insertRows('standing_orders', Array(4999).fill(row)));
    await refused(sendOrder(ada, bo, 1), 409, 'too_many_standing_orders');
    await ok(changeOrder(ada, order, 'cancel'));
    await ok(sendOrder(ada, bo, 1));
    await ok(ada.delete('/me'));
  });
});

describe('making and changing', () => {
  test('bad input names its field, and makes nothing', async () => {
    const [ada, bo] = await site.signUpMany(2);
    for (const [schedule, field] of [
      [daily(-301), 'schedule.start'],
      [daily(0, { start: '2999-02-30T09:00' }), 'schedule.start'],
      [daily(0, { start: '2999-02-03T09:00Z' }), 'schedule.start'],
      [daily(0, { timeZone: 'Mars/Olympus' }), 'schedule.timeZone'],
      [daily(0, { timeZone: '+01:00' }), 'schedule.timeZone'],
      [daily(0, { every: 'hour' }), 'schedule.every'],
      [daily(0, { interval: 0 }), 'schedule.interval'],
      [daily(0, { count: 1.5 }), 'schedule.count'],
      [daily(0, { until: '2020-01-01' }), 'schedule.until'],
      [daily(0, { until: 'June' }), 'schedule.until'],
      [daily(0, { until: 1e15 }), 'schedule.until'],
      [daily(0, { end: '2999-01-01' }), 'schedule'],
      ['weekly', 'schedule'],
    ])
      await refused(sendOrder(ada, bo, 1, { schedule }), 400, 'invalid_field', field);
    await refused(sendOrder(ada, bo, 1, { count: 3 }), 400, 'invalid_field', 'count');
    await refused(sendOrder(ada, bo, 1, { schedule: undefined }), 400, 'missing_field', 'schedule');
    await refused(
      sendOrder(ada, bo, 1, { schedule: daily(0, { every: null, count: 3 }) }),
      400,
      'missing_field',
      'schedule.every',
    );
    await refused(sendOrder(ada, bo, 0.001), 400, 'invalid_field', 'amount');
    await refused(sendOrder(ada, ada, 1), 400, 'self_transaction', 'targetID');
    await refused(sendOrder(ada, { id: 99_999 }, 1), 404, 'user_not_found', 'targetID');
    await ok(bo.relate(ada, 'blocked'));
    await refused(sendOrder(ada, bo, 1), 404, 'user_not_found', 'targetID');
    expect(await listed(ada)).toEqual([]);
  });

  test('a call that acts at once refuses a schedule', async () => {
    const [ada, bo] = await site.signUpMany(2);
    const body = { targetID: bo.id, amount: 1, note: 'n', schedule: daily() };
    for (const path of ['/transactions', '/transactions/challenge'])
      await refused(ada.post(path, body), 400, 'invalid_field', 'schedule');
    // A program may have been sending a field of that name for its own ends.
    await ok(ada.pay(bo, 1, { schedule: { lesson: 3 } }));
    await refused(
      ada.split(1, [{ targetID: bo.id }], { schedule: daily() }),
      400,
      'invalid_field',
      'schedule',
    );
  });

  test('a key makes one order, also at once and after its start has passed', async () => {
    const [ada, bo] = await site.signUpMany(2);
    const [more, key] = [{ schedule: daily() }, { 'idempotency-key': 'rent' }];
    const outcome = () => ok(ada.send('GET', '/standing-orders/outcome', undefined, key));
    expect(await outcome()).toEqual({});
    const [first, ...others] = await times(3, () => makeOrder(ada, bo, 1, more, key));
    await runAfterDays(site, 1);
    expect([...others, await makeOrder(ada, bo, 1, more, key)]).toEqual([first, first, first]);
    await refused(sendOrder(ada, bo, 1, {}, key), 409, 'idempotency_conflict', 'Idempotency-Key');
    expect([await listed(ada), (await outcome()).standingOrder.nextRun]).toEqual([[first.id], 3]);
    expect((await makeOrder(bo, ada, 1, {}, key)).id).not.toBe(first.id);
  });

  test('runs that fall in a pause are not made up, and a cancellation is final', async () => {
    const [ada, bo] = await site.signUpMany(2);
    const order = await makeOrder(ada, bo, 1);
    const change = async (action) => (await ok(changeOrder(ada, order, action))).standingOrder;
    expect([await change('pause'), await change('pause')]).toMatchObject(
      Array(2).fill({ status: 'paused', dateNext: null }),
    );
    await runAfterDays(site, 1);
    expect(await change('resume')).toMatchObject({
      status: 'active',
      nextRun: 3,
      dateNext: order.dateNext + 2 * DAY,
    });
    await runAfterDays(site, 1);
    await refused(changeOrder(bo, order, 'cancel'), 403, 'not_allowed');
    expect([await change('cancel'), await change('cancel')]).toMatchObject(
      Array(2).fill({ status: 'cancelled' }),
    );
    await refused(changeOrder(ada, order, 'resume'), 409, 'standing_order_ended');
    await runAfterDays(site, 1);
    expect([await runsOf(ada, order), await bo.balance()]).toMatchObject([[{ number: 3 }], 501]);
  });

  test('lists page, and the other party sees an order only from its first run', async () => {
    const [ada, bo, cy] = await site.signUpMany(3);
    const ids = [];
    for (const schedule of [daily(), daily(3600, { count: 1 }), daily(9 * DAY)])
      ids.unshift((await makeOrder(ada, bo, 1, { schedule })).id);
    const [later, finished, running] = ids;
    expect(await listed(bo, 'direction=incoming')).toEqual([]);
    await runAfterDays(site, 2);
    expect(await listed(ada, 'limit=2')).toEqual([later, finished]);
    expect(await listed(ada, `lastStandingOrderID=${finished}`)).toEqual([running]);
    expect([await listed(ada, 'status=live'), await listed(ada, 'status=ended')]).toEqual([
      [later, running],
      [finished],
    ]);
    expect([await listed(bo), await listed(bo, 'direction=incoming')]).toEqual([[], [finished, running]]);
    await refused(cy.get(`/standing-orders/${running}/runs`), 404, 'standing_order_not_found');
    expect(await ok(ada.get(`/standing-orders/${running}/runs?limit=1&lastRunID=3`))).toMatchObject({
      runs: [{ number: 2 }],
      pagination: { lastRunID: 2 },
    });
    const exported = await ok(bo.get('/me/export'));
    expect(exported.standingOrders.map(({ id }) => id)).toEqual([finished, running]);
    expect(exported.standingOrderRuns.map((run) => [run.standingOrderID, run.number])).toEqual([
      [running, 1],
      [running, 2],
      [running, 3],
      [finished, 1],
    ]);
  });
});

test('the books are right after all of this', async () => {
  const { isRight, report } = await site.audit();
  expect(isRight, report).toBe(true);
});
