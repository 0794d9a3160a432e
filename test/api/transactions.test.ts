import { describe, expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();
const asPerson = ({ id, username }) => ({
  id,
  username,
  firstName: null,
  lastName: null,
  displayName: username,
});

test('a payment settles at once, and is private unless told otherwise', async () => {
  const now = passSeconds(0);
  const [payer, payee] = await site.signUpMany(2);
  const payment = await ok(payer.pay(payee, 12.5, { note: 'Lunch' }));
  expect(payment).toEqual({
    id: expect.any(Number),
    action: 'pay',
    status: 'settled',
    note: 'Lunch',
    audience: 'private',
    dateCreated: now,
    dateCompleted: now,
    actor: asPerson(payer),
    target: asPerson(payee),
    amount: 12.5,
    balance: 487.5,
    likesCount: 0,
    liked: false,
    commentsCount: 0,
  });
  await ok(payer.pay(payee, 1));
  expect(await ok(payer.get(`/transactions/${payment.id}`))).toEqual(payment);
  expect(await ok(payee.get(`/transaction/${payment.id}`))).toEqual({
    transaction: { ...payment, balance: 512.5 },
  });
});

test('one can pay all that one has, and not a hundredth more', async () => {
  const [payer, payee] = await site.signUpMany(2);
  await refused(payer.pay(payee, 500.01), 400, 'insufficient_funds', 'amount');
  expect((await ok(payer.pay(payee, '500.00'))).balance).toBe(0);
  expect(await payee.balance()).toBe(1000);
});

test('the largest amounts stay exact', async () => {
  const [payer, payee] = await (await startSite({ startingBalanceHundredths: 100_000_000_000 })).signUpMany(
    2,
  );
  await ok(payer.pay(payee, 999_999_999.99));
  expect([await payer.balance(), await payee.balance()]).toEqual([0.01, 1_999_999_999.99]);
  await ok(payee.answer(await ok(payer.request(payee, 1e9)), 'approve'));
  expect(await payee.balance()).toBe(999_999_999.99);
});

describe('input', async () => {
  const [payer, payee] = await site.signUpMany(2);

  test.each([
    ...[0, -1, 1.005, '1,50', 1_000_000_000.01, '', 'NaN', true, [5], {}].map((value) => ['amount', value]),
    ...[
      '',
      '  ',
      '\u200b\u3164',
      'x'.repeat(281),
      '👍🏽'.repeat(281),
      `e${'\u0301'.repeat(6000)}`,
      'a\0',
      '\udc00',
      7,
    ].map((value) => ['note', value]),
    ...[true, 1.5, '1e1', [1], -1, 2 ** 53].map((value) => ['targetID', value]),
    ['action', 'steal'],
    ['action', ''],
    ['audience', 'Public'],
  ])('%s, case %#, is refused and changes nothing', async (field, value) => {
    await refused(payer.pay(payee, 1, { [field]: value }), 400, 'invalid_field', field);
    expect(await payer.balance()).toBe(500);
  });

  test.each(['targetID', 'amount', 'note'])('%s is required', (field) =>
    refused(payer.pay(payee, 1, { [field]: null }), 400, 'missing_field', field),
  );

  test.each(['pay', 'request'])('nobody can %s themself, the mint or nobody', async (action) => {
    await refused(payer.pay(payer, 1, { action }), 400, 'self_transaction', 'targetID');
    await refused(payer.pay({ id: 0 }, 1, { action }), 404, 'user_not_found', 'targetID');
    await refused(payer.pay({ id: 2 ** 40 }, 1, { action }), 404, 'user_not_found', 'targetID');
  });

  test.each(['👩🏽‍❤️‍💋‍👨🏻'.repeat(280), ' שלום\n<b>&amp; ', "\\'; -- ? $1 :x"])(
    'note %# is kept as typed',
    async (note) => {
      const { id } = await ok(payer.request(payee, 0.1 + 0.2, { note }));
      expect(await ok(payee.get(`/transactions/${id}`))).toMatchObject({ note, amount: 0.3 });
    },
  );
});

describe('requests', () => {
  test('approval moves the money from the target to the actor', async () => {
    const asked = passSeconds(0);
    const [actor, target] = await site.signUpMany(2);
    const request = await ok(actor.request(target, 20));
    expect(request).toMatchObject({
      status: 'pending',
      dateCreated: asked,
      dateCompleted: null,
      balance: 500,
    });

    const approved = passSeconds(90);
    expect(await ok(target.put(`/transaction/${request.id}`, { action: 'approve' }))).toEqual({
      transaction: { ...request, status: 'settled', dateCompleted: approved, balance: 480 },
    });
    expect(await actor.balance()).toBe(520);
  });

  test('each answer is for one party, once', async () => {
    const [actor, target, stranger] = await site.signUpMany(3);
    const cases = [
      ['approve', target, actor, 'settled'],
      ['deny', target, actor, 'denied'],
      ['cancel', actor, target, 'cancelled'],
    ];
    for (const [action, allowed, other, status] of cases) {
      const request = await ok(actor.request(target, 1));
      await refused(other.answer(request, action), 403, 'not_allowed');
      await refused(stranger.answer(request, action), 404, 'transaction_not_found');
      expect(await ok(allowed.answer(request, action))).toMatchObject({
        status,
        dateCompleted: expect.any(Number),
      });
      for (const [again, party] of cases) await refused(party.answer(request, again), 409, 'not_pending');
    }
    await refused(target.answer(await ok(actor.pay(target, 5)), 'approve'), 409, 'not_pending');
    expect(await target.balance()).toBe(504);
  });

  test('an approval without funds leaves it pending', async () => {
    const [actor, target] = await site.signUpMany(2);
    const request = await ok(actor.request(target, 600, { audience: 'public' }));
    await refused(
      target.answer(request, 'approve', { audience: 'private' }),
      400,
      'insufficient_funds',
      'amount',
    );
    expect(await ok(actor.get(`/transactions/${request.id}`))).toEqual(request);
    await ok(actor.pay(target, 100));
    expect((await ok(target.answer(request, 'approve'))).balance).toBe(0);
  });

  test.each([
    ['public', 'friends', 'friends'],
    ['friends', 'private', 'private'],
    ['private', 'public', 'private'],
  ])('a %s request approved as %s is %s', async (asked, approvedAs, audience) => {
    const [actor, target] = await site.signUpMany(2);
    const request = await ok(actor.request(target, 1, { audience: asked }));
    await ok(target.answer(request, 'approve', { audience: approvedAs }));
    expect((await ok(actor.get(`/transactions/${request.id}`))).audience).toBe(audience);
  });
});

test('a hidden transaction and an absent one get the same answer', async () => {
  const [payer, payee, stranger] = await site.signUpMany(3);
  const { id } = await ok(payer.pay(payee, 1));
  const hidden = await refused(stranger.get(`/transactions/${id}`), 404, 'transaction_not_found');
  expect((await stranger.get('/transactions/99999999')).text).toBe(hidden.text);
});
