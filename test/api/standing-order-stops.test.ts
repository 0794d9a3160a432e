import { expect, test } from 'vitest';
import { OPERATOR } from '../../src/actors/actor.ts';
import { MintOperation } from '../../src/organising/money/mint-operation.ts';
import { runCommands } from '../../src/payments/commands/run.ts';
import { planStep } from '../../src/schedules/commands/steps.ts';
import { transactionRun } from '../../src/schedules/commands/transaction-run.ts';
import { findOrders } from '../../src/schedules/reading.ts';
import { ok, refused } from '../support/caller.ts';
import { setSuspended } from '../support/commands.ts';
import { actingFor, addMember, openAccount, removeMember, setMember } from '../support/shared-accounts.ts';
import { startSite } from '../support/site.ts';
import { groupOf, signUpStaff } from '../support/staff.ts';
import {
  changeOrder,
  daily,
  makeOrder,
  makeSignedOrder,
  outcomesOf,
  readOrder,
  runAfterDays,
  runDueOrders,
  runsOf,
  toldOf,
} from '../support/standing-orders.ts';

const site = await startSite();
const organiser = await signUpStaff(site);

/** Also that it makes no run, that its owner is told once, and that it cannot be resumed. */
async function expectStopped(owner, order, stopReason: string) {
  const runs = await runsOf(owner, order);
  await runAfterDays(site);
  expect(await readOrder(owner, order)).toMatchObject({ status: 'stopped', stopReason, dateNext: null });
  expect([await runsOf(owner, order), await toldOf(owner, order)]).toEqual([
    runs,
    ['standing_order_stopped'],
  ]);
  await refused(changeOrder(owner, order, 'resume'), 409, 'standing_order_ended');
}

test('a block stops orders both ways, paused ones too, even if it is lifted at once', async () => {
  const [ada, bo, cy] = await site.signUpMany(3);
  const [own, others, unrelated] = [
    await makeOrder(ada, bo, 1),
    await makeOrder(bo, ada, 1, { action: 'request' }),
    await makeOrder(ada, cy, 1),
  ];
  await ok(changeOrder(bo, others, 'pause'));
  await ok(ada.relate(bo, 'blocked'));
  await ok(ada.relate(bo, 'none'));
  await expectStopped(ada, own, 'block');
  await expectStopped(bo, others, 'unavailable');
  expect(await outcomesOf(ada, unrelated)).toEqual(['made']);
});

test('a suspension stops orders both ways for good, and looks to the other party as a block does', async () => {
  const [ada, bo] = await site.signUpMany(2);
  const [own, others] = [await makeOrder(ada, bo, 1), await makeOrder(bo, ada, 1)];
  await setSuspended(site, ada, true);
  await setSuspended(site, ada, false);
  await ok(ada.signIn());
  await expectStopped(ada, own, 'suspension');
  await expectStopped(bo, others, 'unavailable');
});

test('a deletion stops orders both ways, and keeps of its own only what others have seen', async () => {
  const [ada, bo] = await site.signUpMany(2);
  const seen = await makeSignedOrder(ada, bo, 1, { schedule: daily(0) });
  await makeOrder(ada, bo, 1);
  const others = await makeOrder(bo, ada, 1);
  await runDueOrders(site);
  await ok(ada.delete('/me'));
  await expectStopped(bo, others, 'unavailable');
  const kept = site.queries.selectFrom('standing_orders').selectAll().where('actor_id', '=', ada.id);
  expect(await kept.execute()).toMatchObject([
    { id: seen.id, status: 'stopped', note: '', statement: null, public_key: null },
  ]);
  expect(await readOrder(bo, seen)).not.toHaveProperty('stopReason');
});

test("a member's orders stop when they are removed, become a viewer or block the payee, and the others' go on", async () => {
  const [ada, bo, cy, di, payee] = await site.signUpMany(5);
  const cafe = await openAccount(ada, 100);
  const orders = [];
  for (const member of [bo, cy, di])
    orders.push(await makeOrder(await addMember(ada, cafe, member), payee, 1));
  const owners = await makeOrder(cafe, payee, 1);
  await ok(removeMember(ada, cafe, bo));
  await ok(setMember(ada, cafe, bo, 'spender'));
  await ok(setMember(ada, cafe, cy, 'viewer'));
  await ok(di.relate(payee, 'blocked'));
  for (const [n, reason] of ['membership', 'membership', 'unavailable'].entries())
    await expectStopped(cafe, orders[n], reason);
  expect(await outcomesOf(cafe, owners)).toEqual(['made']);
});

test('removing a passkey stops what it has signed, also for a shared account, and nothing else', async () => {
  const [ada, bo] = await site.signUpMany(2);
  const other = await makeSignedOrder(ada, bo, 1);
  ada.device = ada.newDevice();
  const { passkey } = await ok(ada.addPasskey(ada.device));
  const cafe = await openAccount(ada, 10);
  const [own, shared] = [await makeSignedOrder(ada, bo, 1), await makeSignedOrder(cafe, bo, 1)];
  await ok(ada.delete(`/me/passkeys/${passkey.id}`));
  expect([await readOrder(ada, own), await readOrder(cafe, shared)]).toMatchObject(
    Array(2).fill({ status: 'stopped' }),
  );
  await expectStopped(ada, own, 'passkey_removed');
  await expectStopped(cafe, shared, 'passkey_removed');
  expect(await outcomesOf(ada, other)).toEqual(['made']);
});

/** The same person, with a sign-in of its own on another device. */
async function signInElsewhere({ id, device }) {
  const other = Object.assign(site.visitor(), { id, device });
  await ok(other.signIn());
  return other;
}

const signInIdOf = async (person) => (await person.sessions()).find(({ current }) => current).id;

test('ending a sign-in from another device stops what it has ordered without a signature', async () => {
  const [ada, bo] = [await signUpStaff(site), await site.signUp()];
  const cafe = await openAccount(ada, 10);
  const [lost, left] = [await signInElsewhere(ada), await signInElsewhere(ada)];
  const [own, shared] = [await makeOrder(lost, bo, 1), await makeOrder(actingFor(lost, cafe), bo, 1)];
  const grant = { action: 'grant', userIDs: [bo.id], amount: 1, note: 'n', schedule: daily() };
  const wages = (await ok(lost.post('/admin/standing-orders', grant))).standingOrder;
  const spared = [
    await makeSignedOrder(lost, bo, 1),
    await makeOrder(lost, bo, 1, { action: 'request' }),
    await makeOrder(left, bo, 1),
    await makeOrder(ada, bo, 1),
  ];
  await ok(left.delete(`/me/sessions/${await signInIdOf(left)}`));
  await ok(ada.delete(`/me/sessions/${await signInIdOf(lost)}`));
  await expectStopped(ada, own, 'sign_in_ended');
  await expectStopped(cafe, shared, 'sign_in_ended');
  expect((await ok(ada.get(`/admin/standing-orders/${wages.id}`))).standingOrder.status).toBe('stopped');
  for (const order of spared) expect(await outcomesOf(ada, order)).toEqual(['made']);
});

test("so does removing that sign-in's passkey, unless the sign-in does it itself", async () => {
  const [ada, bo] = await site.signUpMany(2);
  const lost = await signInElsewhere(ada);
  const [stolen, own] = [await makeOrder(lost, bo, 1), await makeOrder(ada, bo, 1)];
  const [first] = await ada.passkeys();
  ada.device = ada.newDevice();
  await ok(ada.addPasskey(ada.device));
  await ok(ada.delete(`/me/passkeys/${first.id}`));
  await ok(ada.signIn());
  await expectStopped(ada, stolen, 'sign_in_ended');
  expect(await outcomesOf(ada, own)).toEqual(['made']);
});

test('a recovery stops all unsigned orders that pay, also those whose sign-in has signed out', async () => {
  const [ada, bo] = await site.signUpMany(2);
  const [code] = await ada.recoveryCodes();
  const [unsigned, signed] = [await makeOrder(ada, bo, 1), await makeSignedOrder(ada, bo, 1)];
  await ok(ada.post('/logout'));
  await ok(ada.recover(code));
  await ok(ada.addPasskey());
  await expectStopped(ada, unsigned, 'sign_in_ended');
  expect(await outcomesOf(ada, signed)).toEqual(['made']);
});

test("hiding one run's note erases it from the order and all its runs, and stops it", async () => {
  const [ada, bo] = await site.signUpMany(2);
  const order = await makeSignedOrder(ada, bo, 1, { note: 'rude' });
  await runAfterDays(site, 1);
  await ok(bo.post('/reports', { transactionID: (await runsOf(bo, order))[0].transactionID }));
  const [report] = (await ok(organiser.get('/admin/reports'))).reports;
  await ok(organiser.put(`/admin/reports/${report.id}`, { action: 'hide' }));
  await expectStopped(ada, order, 'note_hidden');
  for (const path of ['/transactions', '/me/notifications', '/standing-orders?direction=incoming'])
    expect(JSON.stringify(await ok(bo.get(path)))).not.toContain('rude');
});

test("a reset stops its people's orders both ways", async () => {
  const [ada, bo] = await site.signUpMany(2);
  const [own, others] = [await makeOrder(ada, bo, 1), await makeOrder(bo, ada, 1)];
  await ok(
    organiser.post('/admin/reset', { group: await groupOf(organiser, [ada]), balance: 5, note: 'Term' }),
  );
  await expectStopped(ada, own, 'reset');
  await expectStopped(bo, others, 'reset');
});

test('a run that waits behind a reset in the same batch is not made', async () => {
  const [ada, bo] = await site.signUpMany(2);
  const order = await makeOrder(ada, bo, 1);
  const [row] = await findOrders(site.queries, [order.id]);
  const step = await planStep(row, row.next_due_at, transactionRun);
  const recipients = { scope: 'people', groupName: null, userIds: [ada.id] };
  const reset = new MintOperation(OPERATOR, { kind: 'reset', amount: 500, note: 'Term', recipients });
  await site.database.transaction((transaction) =>
    runCommands(transaction, [reset, step], { backdatedTo: row.next_due_at }),
  );
  expect(await ada.balance()).toBe(5);
  await expectStopped(ada, order, 'reset');
});

test('a cause that came behind the back of the server still stops the order at its run', async () => {
  const [ada, blocker, suspended, member, payee] = await site.signUpMany(5);
  const cafe = await openAccount(ada, 10);
  const cases = [
    [ada, await makeOrder(ada, blocker, 1), 'unavailable'],
    [blocker, await makeOrder(blocker, ada, 1), 'block'],
    [ada, await makeOrder(ada, suspended, 1), 'unavailable'],
    [cafe, await makeOrder(await addMember(ada, cafe, member), payee, 1), 'membership'],
    [ada, await makeSignedOrder(ada, payee, 1), 'passkey_removed'],
  ];
  const { queries } = site;
  await queries
    .insertInto('blocks')
    .values({ blocker_id: blocker.id, blocked_id: ada.id, created_at: 1 })
    .execute();
  await queries.updateTable('users').set({ suspended_at: 1 }).where('id', '=', suspended.id).execute();
  await queries.deleteFrom('account_members').where('user_id', '=', member.id).execute();
  await queries
    .updateTable('standing_orders')
    .set({ passkey_id: 0 })
    .where('id', '=', cases[4][1].id)
    .execute();
  for (const [owner, order, reason] of cases) {
    await expectStopped(owner, order, reason);
    expect(await runsOf(owner, order)).toEqual([]);
  }
});

test('the books are right after all of this', async () => {
  const { isRight, report } = await site.audit();
  expect(isRight, report).toBe(true);
});
