// Organisers' standing orders: wages and rent.
import { expect, test } from 'vitest';
import { faultsAfter, faultsOf } from '../support/audit-faults.ts';
import { ok, refused } from '../support/caller.ts';
import { setRole, setSuspended } from '../support/commands.ts';
import { startSite } from '../support/site.ts';
import { groupOf, signUpStaff } from '../support/staff.ts';
import { daily, runAfterDays, toldOf } from '../support/standing-orders.ts';

const site = await startSite();
const [teacher, head] = [await signUpStaff(site), await signUpStaff(site)];

const PATH = '/admin/standing-orders';
const send = (more, organiser = teacher, headers = {}) =>
  organiser.post(PATH, { action: 'grant', amount: 10, note: 'Wages', schedule: daily(), ...more }, headers);
const schedule = async (...call) => (await ok(send(...call))).standingOrder;
const read = async ({ id }) => (await ok(head.get(`${PATH}/${id}`))).standingOrder;
const runsOf = async ({ id }) => (await ok(head.get(`${PATH}/${id}/runs`))).runs.reverse();
const balancesOf = (people) => Promise.all(people.map((person) => person.balance()));

test('wages go to whoever is in the group at each run, as grants that are logged and can be undone', async () => {
  const [ada, bo, cy] = await site.signUpMany(3);
  const group = await groupOf(teacher, [ada, bo]);
  const order = await schedule({ group, schedule: daily(3600, { count: 2 }) });
  expect(order).toMatchObject({ action: 'grant', group, actor: { id: teacher.id }, status: 'active' });
  await runAfterDays(site);
  await ok(teacher.patch('/admin/groups', { group, action: 'remove', userIDs: [ada.id] }));
  await groupOf(teacher, [cy], group);
  await runAfterDays(site, 1);
  expect(await balancesOf([ada, bo, cy])).toEqual([510, 520, 510]);
  expect(await cy.notifications()).toMatchObject([{ type: 'grant_received', by: { id: teacher.id } }]);

  const [first, second] = await runsOf(order);
  const { entries } = await ok(head.get('/admin/log'));
  expect(entries.filter(({ standingOrderID }) => standingOrderID === order.id)).toMatchObject([
    { action: 'grant', operationID: second.operationID },
    { action: 'grant', operationID: first.operationID },
    { action: 'grant_scheduled', by: { id: teacher.id }, group, amount: 10, count: 2 },
  ]);
  await ok(head.post(`/admin/grants/${first.operationID}/undo`));
  expect(await balancesOf([ada, bo, cy])).toEqual([500, 510, 510]);

  expect(await faultsOf(site.queries)).toEqual([]);
  expect(
    await faultsAfter(site, `update standing_orders set amount = 1 where id = ${order.id}`),
  ).toContainEqual(
    expect.stringContaining(`Account ${teacher.id} counts run 1 of standing order ${order.id} as made`),
  );
});

test('rent may overdraw, passes over whoever has left, and is refused once nobody is left', async () => {
  const [ada, bo] = await site.signUpMany(2);
  const rent = { action: 'charge', amount: 600, schedule: daily(3600, { count: 1 }) };
  const order = await schedule({ ...rent, userIDs: [ada.id, bo.id] });
  const forNobody = await schedule({ ...rent, userIDs: [bo.id] });
  expect(order).toMatchObject({ peopleCount: 2, people: [{}, {}] });
  await ok(bo.delete('/me'));
  await runAfterDays(site);
  expect(await ada.balance()).toBe(-100);
  expect(await runsOf(forNobody)).toMatchObject([{ outcome: 'refused', reason: 'no_recipients' }]);
  expect(await toldOf(teacher, forNobody)).toEqual(['run_refused']);
});

test('it stops for good when its organiser loses the role, is suspended or leaves', async () => {
  const ada = await site.signUp();
  const staff = [
    await signUpStaff(site),
    await signUpStaff(site),
    await signUpStaff(site),
    await signUpStaff(site),
  ];
  const [demoted, suspended, gone, altered] = staff;
  const orders = await Promise.all(staff.map((organiser) => schedule({ userIDs: [ada.id] }, organiser)));
  await setRole(site, demoted, 'moderator');
  await setRole(site, demoted, 'organiser');
  await setSuspended(site, suspended, true);
  await ok(gone.delete('/me'));
  await site.queries.updateTable('profiles').set({ role: null }).where('user_id', '=', altered.id).execute();
  await runAfterDays(site);
  expect(await Promise.all(orders.map(read))).toMatchObject(
    ['role', 'suspension', 'role', 'role'].map((stopReason) => ({ status: 'stopped', stopReason })),
  );
  expect([await ada.balance(), await toldOf(demoted, orders[0])]).toEqual([500, ['standing_order_stopped']]);
});

test('any organiser can pause, resume or cancel it, in the console only, and a reset leaves it running', async () => {
  const ada = await site.signUp();
  const group = await groupOf(teacher, [ada]);
  const order = await schedule({ group });
  await refused(
    teacher.put(`/standing-orders/${order.id}`, { action: 'cancel' }),
    404,
    'standing_order_not_found',
  );
  expect((await ok(teacher.get('/standing-orders'))).standingOrders).toEqual([]);
  await ok(head.post('/admin/reset', { group, balance: 0, note: 'Term' }));
  for (const action of ['pause', 'pause', 'resume', 'cancel'])
    await ok(head.put(`${PATH}/${order.id}`, { action }));
  expect((await ok(head.get('/admin/log?limit=4'))).entries).toMatchObject(
    ['standing_order_cancelled', 'standing_order_resumed', 'standing_order_paused', 'reset'].map(
      (action) => ({ action, by: { id: head.id } }),
    ),
  );
  expect((await ok(head.get(`${PATH}?limit=1`))).standingOrders).toMatchObject([
    { id: order.id, status: 'cancelled' },
  ]);
});

test("the console does not show a member's order", async () => {
  const [ada, bo] = await site.signUpMany(2);
  const wish = { targetID: bo.id, amount: 1, note: 'secret', schedule: daily() };
  const { id } = (await ok(ada.post('/standing-orders', wish))).standingOrder;
  await refused(head.get(`${PATH}/${id}`), 404, 'standing_order_not_found');
  await refused(head.put(`${PATH}/${id}`, { action: 'cancel' }), 404, 'standing_order_not_found');
  expect((await head.get(PATH)).text).not.toContain('secret');
});

test('bad input is refused, and a key schedules once', async () => {
  const ada = await site.signUp();
  const wish = { userIDs: [ada.id], schedule: daily(1e7) };
  await refused(send({ group: 'Misspelt' }), 404, 'group_not_found', 'group');
  await refused(send({}), 400, 'invalid_field', 'userIDs');
  await refused(
    send({ userIDs: Array.from({ length: 1001 }, (_, n) => n + 1) }),
    400,
    'invalid_field',
    'userIDs',
  );
  await refused(send({ ...wish, schedule: daily(-400) }), 400, 'invalid_field', 'schedule.start');
  await refused(send({ ...wish, until: '2999-01-01' }), 400, 'invalid_field', 'until');
  for (const path of ['/admin/grants', '/admin/charges'])
    await refused(teacher.post(path, { ...wish, amount: 1, note: 'n' }), 400, 'invalid_field', 'schedule');

  const key = { 'idempotency-key': 'wages' };
  const standingOrder = await schedule(wish, teacher, key);
  expect(await schedule(wish, teacher, key)).toEqual(standingOrder);
  expect(await ok(teacher.send('GET', `${PATH}/outcome`, undefined, key))).toEqual({ standingOrder });
  await refused(send({ ...wish, amount: 11 }, teacher, key), 409, 'idempotency_conflict', 'Idempotency-Key');
});
