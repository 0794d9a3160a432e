import { expect, test } from 'vitest';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();
const key = (text) => ({ 'idempotency-key': text });

test('the same key and content give the first result again, whatever has happened since', async () => {
  const [one, other] = await site.signUpMany(2);
  const payment = await ok(one.pay(other, 300, {}, key('pay')));
  const request = await ok(one.request(other, 5, { audience: 'public' }, key('ask')));
  passSeconds(60);
  await ok(other.answer(request, 'approve', { audience: 'private' }));

  const respelled = {
    target_id: String(other.id),
    amount: '300.00',
    note: 'test',
    action: 'pay',
    assertion: {},
  };
  expect(await ok(one.post('/transactions', respelled, key('pay')))).toEqual(payment);
  expect(await ok(one.request(other, 5, { audience: 'public' }, key('ask')))).toEqual(request);
  expect(await one.balance()).toBe(205);
});

test('other content is a conflict', async () => {
  const [one, other, third] = await site.signUpMany(3);
  await ok(one.pay(other, 1, {}, key('k')));
  for (const change of [
    { amount: 2 },
    { note: 'Test' },
    { action: 'request' },
    { audience: 'public' },
    { targetID: third.id },
  ]) {
    await refused(one.pay(other, 1, change, key('k')), 409, 'idempotency_conflict', 'Idempotency-Key');
  }
  expect(await one.balance()).toBe(499);
});

test('keys are per account and exact in letter case', async () => {
  const [one, other] = await site.signUpMany(2);
  const answers = await Promise.all([
    one.pay(other, 1, {}, key('a')),
    one.pay(other, 1, {}, key('A')),
    other.pay(one, 1, {}, key('a')),
  ]);
  expect(countStatuses(answers)).toEqual({ 200: 3 });
  expect(new Set(answers.map(({ body }) => body.id)).size).toBe(3);
});

test('only successes are recorded', async () => {
  const [one, other] = await site.signUpMany(2);
  await refused(one.pay(other, 600, {}, key('k')), 400, 'insufficient_funds', 'amount');
  await ok(other.pay(one, 100));
  expect((await ok(one.pay(other, 600, {}, key('k')))).balance).toBe(0);
});

test('concurrent uses of one key make one payment, also through two servers', async () => {
  const [one, other] = await site.signUpMany(2);
  const twin = (await startSite({ databaseUrl: site.databaseUrl })).admit(one);
  const answers = await Promise.all(
    Array.from({ length: 40 }, (_, n) => (n % 2 ? one : twin).pay(other, 7, {}, key('k'))),
  );
  expect(countStatuses(answers)).toEqual({ 200: 40 });
  expect(new Set(answers.map(({ text }) => text)).size).toBe(1);
  expect(await one.balance()).toBe(493);
});

test('of concurrent uses with different content, one wins', async () => {
  const [one, other] = await site.signUpMany(2);
  const answers = await Promise.all(
    Array.from({ length: 20 }, (_, n) => one.pay(other, n + 1, {}, key('k'))),
  );
  expect(countStatuses(answers)).toEqual({ 200: 1, 409: 19 });
});

test('a key has 1 to 255 printable ASCII characters', async () => {
  const [one, other] = await site.signUpMany(2);
  for (const text of ['', 'k'.repeat(256), 'clé']) {
    await refused(one.pay(other, 1, {}, key(text)), 400, 'invalid_field', 'Idempotency-Key');
  }
  await ok(one.pay(other, 1, {}, key('k'.repeat(255))));
});

test('the outcome of a key can be read without a repeat, by its owner alone', async () => {
  const [one, other] = await site.signUpMany(2);
  const outcome = (person, text) => person.send('GET', '/transactions/outcome', undefined, key(text));
  await refused(one.pay(other, 900, {}, key('lost')), 400, 'insufficient_funds', 'amount');
  expect(await ok(outcome(one, 'lost'))).toEqual({});
  const payment = await ok(one.pay(other, 3, {}, key('lost')));
  const { transactions } = await ok(one.split(2, [{ targetID: other.id }], {}, key('bill')));
  expect(await ok(outcome(one, 'lost'))).toEqual({ transaction: payment });
  expect(await ok(outcome(one, 'bill'))).toEqual({ transaction: transactions[0] });
  expect([await ok(outcome(other, 'lost')), await ok(outcome(one, 'LOST'))]).toEqual([{}, {}]);
  await refused(outcome(one, 'x'.repeat(256)), 400, 'invalid_field', 'Idempotency-Key');
  expect((await one.get('/transactions/outcome')).body.code).toBe('missing_field');
});
