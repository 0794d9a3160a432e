import { expect, test } from 'vitest';
import { verifyReceipt } from '../../src/receipts/index.ts';
import { faultsAfter, faultsOf } from '../support/audit-faults.ts';
import { ok, refused } from '../support/caller.ts';
import { iphoneOf, WITH_IOS_APP } from '../support/iphone.ts';
import { startSite } from '../support/site.ts';
import {
  changeOrder,
  daily,
  makeOrder,
  makeSignedOrder,
  runAfterDays,
  runsOf,
  sendOrder,
  signOrder,
} from '../support/standing-orders.ts';

const site = await startSite({ ...WITH_IOS_APP, appAttestRule: 'enrolled' });

test('its payments count as signed, pass the daily limit, and each has a receipt for both parties', async () => {
  const [ada, bo] = await site.signUpMany(2);
  await ok(ada.put('/me/settings', { unsignedDailyLimit: 1 }));
  const schedule = daily(3600, { count: 2 });
  const order = await makeSignedOrder(ada, bo, 8, { schedule });
  await runAfterDays(site, 3);
  expect(await bo.balance()).toBe(516);
  const [first, second] = await runsOf(ada, order);
  for (const [party, { number, dateDue, transactionID }] of [
    [ada, first],
    [bo, second],
  ]) {
    const { keyFingerprint } = await ok(party.get(`/transactions/${transactionID}`));
    expect(keyFingerprint).toBe(order.keyFingerprint);
    const receipt = await ok(party.get(`/transactions/${transactionID}/receipt`));
    expect(await verifyReceipt(receipt, { key: keyFingerprint })).toMatchObject({
      statement: { version: 2, payer: { id: ada.id }, payee: { id: bo.id }, amount: 8, schedule },
      run: { number, due: new Date(dateDue * 1000).toISOString().slice(0, 19), amount: 8 },
    });
  }
  await ok(ada.pay(bo, 1));
});

test('a signature is good for exactly that order, once', async () => {
  const [ada, bo, cy] = await site.signUpMany(3);
  const schedule = daily(3600, { count: 2 });
  const signed = await signOrder(ada, bo, 8, { schedule });
  const mismatch = (answer) => refused(answer, 403, 'signature_mismatch', 'assertion');
  const send = (changes, headers?) => ada.post('/standing-orders', { ...signed, ...changes }, headers);
  for (const changes of [{ amount: 9 }, { targetID: cy.id }, { note: 'more' }, { action: 'request' }])
    await mismatch(send(changes));
  for (const changes of [
    { count: 3 },
    { count: null },
    { every: 'week' },
    { interval: 2 },
    { timeZone: 'America/Lima' },
    daily(7200),
  ])
    await mismatch(send({ schedule: { ...schedule, ...changes } }));
  await mismatch(ada.post('/transactions', { ...signed, schedule: undefined }));
  const key = { 'idempotency-key': 'rent' };
  expect(await ok(send({}, key))).toEqual(await ok(send({}, key)));
  await mismatch(send({}));
  await mismatch(send({ assertion: await ada.sign({ targetID: bo.id, amount: 8, note: 'rent' }) }));
  const asking = ada.post('/standing-orders/challenge', { ...signed, action: 'request' });
  await refused(asking, 400, 'invalid_field', 'action');
});

test('where the iOS app must sign payments, it must sign making and resuming an order that pays', async () => {
  const [ada, bo] = await site.signUpMany(2);
  const iphone = iphoneOf(ada);
  await ok(iphone.enrol());
  const wish = { targetID: bo.id, amount: 8, note: 'rent', schedule: daily(3600, { until: 4_000_000_000 }) };
  const expectRefusal = (answer, code) => refused(answer, 403, `app_attest_${code}`, 'appAttestAssertion');
  await expectRefusal(sendOrder(ada, bo, 8), 'required');
  await makeOrder(ada, bo, 8, { action: 'request' });
  for (const schedule of [
    undefined,
    { ...wish.schedule, until: null },
    { ...wish.schedule, timeZone: 'None' },
  ])
    await expectRefusal(
      sendOrder(ada, bo, 8, { ...wish, ...(await iphone.sign({ ...wish, schedule })) }),
      'invalid',
    );
  await expectRefusal(ada.pay(bo, 8, { note: 'rent', ...(await iphone.sign(wish)) }), 'invalid');
  const order = await makeOrder(ada, bo, 8, { ...wish, ...(await iphone.sign(wish)) });

  await ok(changeOrder(ada, order, 'pause'));
  await expectRefusal(changeOrder(ada, order, 'resume'), 'required');
  const resume = async (standingOrderID) =>
    ada.put(`/standing-orders/${order.id}`, {
      action: 'resume',
      ...(await iphone.sign({ action: 'resume', standingOrderID })),
    });
  await expectRefusal(resume(order.id + 1), 'invalid');
  await ok(resume(order.id));
  await runAfterDays(site);
  expect(await bo.balance()).toBe(508);
});

test('the audit names the account whose order paid more, or more often, than its terms allow', async () => {
  const [ada, bo] = await site.signUpMany(2);
  const schedule = daily(3600, { count: 3 });
  const [signed, plain] = [
    await makeSignedOrder(ada, bo, 8, { schedule }),
    await makeOrder(ada, bo, 7, { schedule }),
  ];
  const byHand = await ok(ada.pay(bo, 8));
  await runAfterDays(site, 1);
  const [, { transactionID: paid }] = await runsOf(ada, signed);
  expect(await faultsOf(site.queries)).toEqual([]);

  const changed = ({ id }, change: string) => `update standing_orders set ${change} where id = ${id}`;
  const rescheduled = (order, changes) =>
    changed(order, `schedule = '${JSON.stringify({ ...schedule, ...changes })}'`);
  const ofSecondRun = `where standing_order_id = ${signed.id} and run_number = 2`;
  for (const [statements, ...faults] of [
    [changed(signed, 'amount = 900'), 'differs from what was signed in: amount', 'matches no run'],
    [rescheduled(signed, { count: 4 }), 'differs from what was signed in: schedule'],
    [changed(signed, `statement = replace(statement, '"count":3', '"count":4')`), 'a signature that fails'],
    [changed(signed, 'next_run = 2'), 'is set to make it again'],
    [rescheduled(plain, { count: 1 }), 'has made run 2, though its schedule has no such run'],
    [rescheduled(plain, { every: 'week' }), 'has made run 2 before it was due'],
    [
      `update transactions set amount = 900 where id = ${paid}`,
      'Each run was signed for 8, not for 9',
      'matches no run',
    ],
    [`update receipts set run_number = 4 where transaction_id = ${paid}`, 'has no run 4', 'matches no run'],
    [`update receipts set run_number = 3 where transaction_id = ${paid}`, 'signed in: time, hash'],
    [`update transactions set standing_order_id = ${signed.id} where id = ${byHand.id}`, 'matches no run'],
    [
      `update transactions set standing_order_id = null where id = ${paid}`,
      'signed in: standing order',
      'counts run 2',
    ],
    [`delete from standing_order_runs ${ofSecondRun}`, 'matches no run'],
    [`update standing_order_runs set transaction_id = null ${ofSecondRun}`, 'counts run 2'],
  ]) {
    const found = await faultsAfter(site, statements);
    for (const fault of faults)
      expect(found, statements).toContainEqual(expect.stringMatching(`[Aa]ccount ${ada.id}\\b.*${fault}`));
  }
});
