import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();
const [one, other] = await site.signUpMany(2);
const shares = (first = {}, second = {}) => [
  { targetID: one.id, ...first },
  { targetID: other.id, ...second },
];

test('a field that shows another meaning than the call has is refused, and nothing is made', async () => {
  const me = await site.signUp();
  const request = await ok(one.request(me, 20));
  for (const [call, field] of [
    [me.split(10, shares(), { action: 'pay' }), 'action'],
    [me.split(10, shares(), { type: 'pay' }), 'type'],
    [me.split(10, shares({}, { action: 'pay' })), 'shares.1.action'],
    [me.split(10, shares({ audience: 'private' }), { audience: 'public' }), 'shares.0.audience'],
    [me.pay(one, 10, { shares: shares() }), 'shares'],
    [me.pay(one, 10, { type: 'request' }), 'type'],
    [me.answer(request, 'approve', { amount: 5 }), 'amount'],
    [me.put(`/transaction/${request.id}`, { action: 'approve', amount: '19.99' }), 'amount'],
  ])
    await refused(call, 400, 'invalid_field', field);
  expect([await me.balance(), await me.idsAt('/transactions/outstanding')]).toEqual([500, [request.id]]);
});

test('one that agrees with the call is still ignored', async () => {
  const me = await site.signUp();
  const request = await ok(one.request(me, 20));
  for (const call of [
    me.split(10, shares(), { action: 'request' }),
    me.split(10, shares({ audience: 'private', weight: 1 }, { weight: 1 }), { action: null }),
    me.split(10, shares({ percent: 70, amount: 7 }, { percent: 30, amount: 3 })),
    me.split(10, shares({ audience: 'friends' }), { action: 'charge' }),
    me.answer(await ok(one.request(me, 1)), 'approve', { amount: '0.00' }),
    me.request(one, 1, { type: 'request', shares: [] }),
    me.pay(one, 1, { type: 'payment' }),
    me.put(`/transactions/${request.id}`, { ...request, amount: '20.00', action: 'approve' }),
  ])
    await ok(call);
  expect(await me.balance()).toBe(478);
});
