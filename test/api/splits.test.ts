import { expect, test } from 'vitest';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite } from '../support/site.ts';
import { times } from '../support/waiting.ts';

const site = await startSite();
const second = await startSite({ databaseUrl: site.databaseUrl });
const crowd = await site.signUpMany(51);
const [one, other] = crowd;
const sharesOf = (people, amounts = []) => people.map(({ id }, n) => ({ targetID: id, amount: amounts[n] }));
const amountsOf = ({ transactions, ownShare }) => [transactions.map(({ amount }) => amount), ownShare];

test("equal or given shares add up to the hundredth, and one's own makes no request", async () => {
  const host = await site.signUp();
  expect(amountsOf(await ok(host.split(100, sharesOf([one, host, other]))))).toEqual([[33.34, 33.33], 33.33]);
  expect(amountsOf(await ok(host.split(0.3, sharesOf([one, other], [0.1, '0.20']))))).toEqual([
    [0.1, 0.2],
    0,
  ]);
  const { transactions } = await ok(
    host.split('5', [{ target_id: String(one.id), amount: null }], { audience: 'public' }),
  );
  expect(transactions).toMatchObject([
    { action: 'request', status: 'pending', note: 'bill', audience: 'public', target: { id: one.id } },
  ]);
  expect((await ok(one.answer(transactions[0], 'approve'))).balance).toBe(495);
});

test('it reaches 50 people, once, however its key is retried', async () => {
  const host = await site.signUp();
  const key = { 'idempotency-key': 'k'.repeat(255) };
  const note = `漢${'\u20d0'.repeat(19)}`.repeat(280);
  const split = (from, amount = 51.5) =>
    from.split(amount, sharesOf([host, ...crowd.slice(1)]), { note }, key);
  const [first, ...again] = await times(4, (n) => ok(split(n % 2 ? host : second.admit(host))));
  expect(again).toEqual(Array(3).fill(first));
  expect(amountsOf(first)).toEqual([[...Array(49).fill(1.01), 1], 1.01]);
  await refused(split(host, 52), 409, 'idempotency_conflict', 'Idempotency-Key');
  await refused(host.request(one, 1, {}, key), 409, 'idempotency_conflict', 'Idempotency-Key');
  expect(await host.idsAt('/transactions/outstanding?limit=100')).toHaveLength(50);
});

test('a bad split names its fault and asks nobody', async () => {
  const [host, blocker, blocked] = await site.signUpMany(3);
  await ok(blocker.relate(host, 'blocked'));
  await ok(host.relate(blocked, 'blocked'));
  const told = await other.notifications();
  const key = { 'idempotency-key': 'k' };
  for (const [amount, shares, status, code, field] of [
    [10, sharesOf([other, host, blocker]), 404, 'user_not_found', 'shares.2.targetID'],
    [10, sharesOf([other, blocked]), 403, 'user_blocked', 'shares.1.targetID'],
    [10, sharesOf([other, { id: 0 }]), 404, 'user_not_found', 'shares.1.targetID'],
    [10, sharesOf([one, other], [5, 4.99]), 400, 'invalid_field', 'shares'],
    [10, sharesOf([one, other], [10]), 400, 'invalid_field', 'shares.1.amount'],
    [10, sharesOf([one, other], [10, 0]), 400, 'invalid_field', 'shares.1.amount'],
    [0.01, sharesOf([one, other]), 400, 'invalid_field', 'amount'],
    [10, sharesOf([other, other]), 400, 'invalid_field', 'shares'],
    [10, sharesOf([host]), 400, 'invalid_field', 'shares'],
    [100, sharesOf(crowd), 400, 'invalid_field', 'shares'],
    [10, [other.id], 400, 'invalid_field', 'shares.0'],
    [10, [{}], 400, 'missing_field', 'shares.0.targetID'],
  ])
    await refused(host.split(amount, shares, {}, key), status, code, field);
  expect([await host.idsAt('/transactions/outstanding'), await other.notifications()]).toEqual([[], told]);
  await ok(host.split(10, sharesOf([other]), {}, key));
  expect((await site.audit()).isRight).toBe(true);
});

test('whoever asked can remind once in 24 hours, while the request is pending', async () => {
  const [asker, payer] = await site.signUpMany(2);
  const request = await ok(asker.request(payer, 1));
  const remind = (from = asker) => from.post(`/transactions/${request.id}/remind`);
  const now = passSeconds(0);
  await refused(remind(payer), 403, 'not_allowed');
  expect(countStatuses(await times(6, (n) => remind(n % 2 ? asker : second.admit(asker))))).toEqual({
    200: 1,
    429: 5,
  });
  passSeconds(86_399);
  expect((await refused(remind(), 429, 'already_reminded')).headers.get('retry-after')).toBe('1');
  passSeconds(1);
  expect((await ok(remind())).dateReminded).toBe(now + 86_400);
  expect((await payer.notifications()).map(({ type }) => type)).toEqual([
    'request_reminder',
    'request_reminder',
    'request_received',
  ]);
  await ok(payer.answer(request, 'deny'));
  await refused(remind(), 409, 'not_pending');
});
