import { expect, test } from 'vitest';
import { actingAs } from '../../src/actors/actor.ts';
import { AnswerRequest } from '../../src/payments/commands/kinds/answer-request.ts';
import { Refund } from '../../src/payments/commands/kinds/refund.ts';
import { runCommands } from '../../src/payments/commands/run.ts';
import { getVisibleRow } from '../../src/payments/transactions/reading.ts';
import { verifyReceipt } from '../../src/receipts/index.ts';
import { faultsOf } from '../support/audit-faults.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { addMember, openAccount } from '../support/shared-accounts.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { times } from '../support/waiting.ts';

const site = await startSite();
const second = await startSite({ databaseUrl: site.databaseUrl });
const organiser = await signUpStaff(site);
const KEY = { 'idempotency-key': 'once' };
const read = (viewer, { id }) => ok(viewer.get(`/transactions/${id}`));
const refundsOf = async (viewer, { id }, query = '') =>
  (await ok(viewer.get(`/transactions/${id}/refunds?${query}`))).data;
const reverse = ({ id }, by = organiser) => by.post(`/admin/transactions/${id}/reverse`, { note: 'Back' });

async function paid(amount = 10) {
  const [payer, payee] = await site.signUpMany(2);
  return { payer, payee, payment: await ok(payer.pay(payee, amount, { audience: 'public' })) };
}

test('a payment goes back in parts, linked both ways, and only its parties learn of it', async () => {
  const { payer, payee, payment } = await paid();
  const part = await ok(payee.refund(payment, { amount: '2.50', note: 'Cold', audience: 'public' }));
  expect(part).toMatchObject({
    action: 'pay',
    status: 'settled',
    audience: 'private',
    note: 'Cold',
    amount: 2.5,
    balance: 507.5,
    refundOf: payment.id,
    actor: { id: payee.id },
    target: { id: payer.id },
  });
  expect(await read(payer, payment)).toEqual({ ...payment, refundedAmount: 2.5 });
  expect((await payer.notifications())[0]).toMatchObject({
    type: 'payment_received',
    transaction: { id: part.id, refundOf: payment.id },
  });

  await refused(payee.refund(payment, { amount: 7.51 }), 409, 'already_refunded', 'amount');
  const rest = await ok(payee.refund(payment));
  expect(rest).toMatchObject({ amount: 7.5, note: 'Refund', balance: 500 });
  await refused(payee.refund(payment), 409, 'already_refunded');
  expect(await read(payer, payment)).toEqual({ ...payment, refundedAmount: 10, refunded: true });
  expect(await refundsOf(payee, payment)).toEqual([rest, part]);
  expect(await refundsOf(payee, payment, 'limit=1')).toEqual([rest]);
  expect(await refundsOf(payee, payment, `lastTransactionID=${rest.id}`)).toEqual([part]);

  const onlooker = await site.signUp();
  expect(Object.keys(await read(onlooker, payment)).filter((name) => /refund/.test(name))).toEqual([]);
  expect(await ok(onlooker.get(`/transactions/${payment.id}/refunds?limit=1`))).toEqual({
    data: [],
    pagination: { lastTransactionID: null },
  });
  await refused(onlooker.get(`/transactions/${part.id}`), 404, 'transaction_not_found');
  await refused(onlooker.refund(payment), 403, 'not_allowed');
});

test('only the payee of a settled payment can refund it, and a refusal changes nothing', async () => {
  const { payer, payee, payment } = await paid();
  await refused(payer.refund(payment), 403, 'not_allowed');
  for (const amount of [0, -1, '1.005', 'all'])
    await refused(payee.refund(payment, { amount }), 400, 'invalid_field', 'amount');
  await refused(payee.refund(payment, { note: ' ' }), 400, 'invalid_field', 'note');

  const request = await ok(payee.request(payer, 4));
  await refused(payee.refund(request), 409, 'not_settled');
  await ok(payer.answer(request, 'approve'));
  await refused(payer.refund(request), 403, 'not_allowed');
  await refused(payer.refund(await ok(payee.refund(request))), 409, 'not_refundable');

  await ok(payee.pay(organiser, 505));
  await refused(payee.refund(payment, {}, KEY), 400, 'insufficient_funds', 'amount');
  await ok(payee.relate(payer, 'blocked'));
  await refused(payee.refund(payment, { amount: 1 }), 403, 'user_blocked', 'targetID');
  await ok(payee.relate(payer, 'none'));
  await ok(payee.refund(payment, { amount: 5 }, KEY));
  await ok(payer.delete('/me'));
  await refused(payee.refund(payment), 404, 'user_not_found', 'targetID');
  expect((await read(payee, payment)).refundedAmount).toBe(5);
});

test('a key refunds once, also when nothing is left by the time of its retry', async () => {
  const { payee, payment } = await paid();
  const [first, ...again] = await times(4, (n) =>
    ok((n % 2 ? payee : second.admit(payee)).refund(payment, {}, KEY)),
  );
  expect([...again, await ok(payee.refund(payment, {}, KEY))]).toEqual(Array(4).fill(first));
  await refused(payee.refund(payment, { amount: 1 }, KEY), 409, 'idempotency_conflict', 'Idempotency-Key');
  expect(await ok(payee.send('GET', '/transactions/outcome', undefined, KEY))).toEqual({
    transaction: first,
  });
  expect(await payee.balance()).toBe(500);
});

test('an unsigned refund counts toward the daily limit, and a signed one has a receipt for its amount', async () => {
  const { payer, payee, payment } = await paid();
  await ok(payee.put('/me/settings', { unsignedDailyLimit: 3 }));
  await ok(payee.refund(payment, { amount: 2 }));
  await refused(payee.refund(payment, { amount: 2 }), 403, 'signature_required', 'amount');
  const signed = async (amount, more = {}) => ({
    assertion: await payee.sign({ targetID: payer.id, amount, note: 'Sorry', ...more }),
  });
  for (const body of [await signed(7), await signed(8, { audience: 'public' })])
    await refused(payee.refund(payment, body), 403, 'signature_mismatch', 'assertion');

  const body = await signed(8);
  const refund = await ok(payee.refund(payment, body, KEY));
  expect(await ok(payee.refund(payment, body, KEY))).toEqual(refund);
  const receipt = await ok(payer.get(`/transactions/${refund.id}/receipt`));
  const { statement } = await verifyReceipt(receipt, { key: refund.keyFingerprint });
  expect([refund.note, statement.amount, statement.payee.id]).toEqual(['Sorry', 8, payer.id]);
});

test('refunds that race on two servers never exceed their payment, even with a reversal among them', async () => {
  const alone = await paid();
  const race = ({ payee, payment }) =>
    times(8, (n) => (n % 2 ? payee : second.admit(payee)).refund(payment, { amount: 3 }));
  expect(countStatuses(await race(alone))).toEqual({ 200: 3, 409: 5 });
  expect([await alone.payer.balance(), await alone.payee.balance()]).toEqual([499, 501]);

  const { payer, payee, payment } = await paid();
  await ok(payee.refund(payment, { amount: 2.5 }));
  const [, reversal] = await Promise.all([
    race({ payee, payment }),
    ok(reverse(payment, second.admit(organiser))),
  ]);
  const refunds = await refundsOf(payer, payment);
  expect(refunds[0]).toMatchObject({ id: reversal.id, by: { id: organiser.id } });
  expect(refunds[0].byMember).toBeUndefined();
  expect(refunds.reduce((sum, { amount }) => sum + amount, 0)).toBe(10);
  expect([await payer.balance(), await payee.balance()]).toEqual([500, 500]);
  await refused(reverse(payment), 409, 'already_refunded');
});

test('commands of one batch see the approval and the refunds before them', async () => {
  const [payer, payee] = await site.signUpMany(2);
  const request = await ok(payee.request(payer, 10));
  const row = await getVisibleRow(site.queries, payee.id, request.id);
  const refund = (amount?) => new Refund(actingAs(payee.id), row, { amount });
  const approval = new AnswerRequest(actingAs(payer.id), row, { action: 'approve' });
  const outcomes = await site.database.pipelinedTransaction((transaction) =>
    runCommands(transaction, [refund(1), approval, refund(6), refund(6), refund(), refund()]),
  );
  expect(outcomes.map(({ code, amount }) => code ?? amount)).toEqual([
    'not_settled',
    10,
    6,
    'already_refunded',
    4,
    'already_refunded',
  ]);
  expect(await read(payer, request)).toMatchObject({ status: 'settled', refunded: true });
});

test("a shared account's refund names its member to the account alone, and is within their limit", async () => {
  const [owner, helper, customer] = await site.signUpMany(3);
  const cafe = await openAccount(owner);
  const spender = await addMember(owner, cafe, helper, 'spender', 3);
  const payment = await ok(customer.pay(cafe, 10));
  expect((await spender.refund(payment)).body.code).toBe('spender_limit');
  const refund = await ok(spender.refund(payment, { amount: 3 }));
  expect(await refundsOf(cafe, payment)).toMatchObject([{ by: { id: helper.id }, byMember: true }]);
  expect(Object.keys(await read(customer, refund)).filter((name) => name.startsWith('by'))).toEqual([]);
});

test('the books are right after all of that', async () => {
  expect(await faultsOf(site.queries)).toEqual([]);
});
