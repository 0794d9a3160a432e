import { expect, test } from 'vitest';
import { DAY_SECONDS } from '../../src/base/time.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();
const historyOf = (person, after?) => ok(person.get(`/me/balance-history${after ? `?after=${after}` : ''}`));
const pairs = ({ points }) => points.map(({ date, balance }) => [date, balance]);

test('it starts with the account or the period, follows each movement, and ends now', async () => {
  const opened = passSeconds(0);
  const [ada, bo] = await site.signUpMany(2);
  const first = passSeconds(1000);
  await ok(ada.pay(bo, 12.5));
  await ok(bo.request(ada, 99));
  const second = passSeconds(1000);
  await ok(bo.answer(await ok(ada.request(bo, 0.1)), 'approve'));
  await ok(ada.pay(bo, 0.3));
  const now = passSeconds(1000);

  const all = await historyOf(ada);
  expect(pairs(all)).toEqual([
    [opened, 500],
    [first, 487.5],
    [second, 487.6],
    [second, 487.3],
    [now, 487.3],
  ]);
  expect(all).toMatchObject({ received: 0.1, paid: 12.8 });
  expect(await historyOf(ada, opened - 5000)).toEqual(all);

  const later = await historyOf(ada, first);
  expect(pairs(later)).toEqual([
    [first, 487.5],
    [second, 487.6],
    [second, 487.3],
    [now, 487.3],
  ]);
  expect(later).toMatchObject({ received: 0.1, paid: 0.3 });
  expect(pairs(await historyOf(bo, second))).toEqual([
    [second, 512.7],
    [now, 512.7],
  ]);
  expect(pairs(await historyOf(bo, Number.MAX_SAFE_INTEGER))).toEqual([
    [now, 512.7],
    [now, 512.7],
  ]);
  await refused(ada.get('/me/balance-history?after=yesterday'), 400, 'invalid_field', 'after');
});

test('movements close together share a point, which has the balance after the last', async () => {
  const opened = passSeconds(0);
  const [ada, bo] = await site.signUpMany(2);
  for (const _ of [1, 2, 3]) {
    passSeconds(30);
    await ok(ada.pay(bo, 1));
  }
  const now = passSeconds(19_910);
  expect(pairs(await historyOf(bo))).toEqual([
    [opened, 500],
    [opened + 90, 503],
    [now, 503],
  ]);
});

test('the highs and lows among them keep points of their own, in their order', async () => {
  const opened = passSeconds(0);
  const [ada, bo, cy] = await site.signUpMany(3);
  for (const [from, to, amount] of [
    [bo, ada, 100],
    [cy, ada, 500],
    [ada, bo, 1050],
    [bo, ada, 7],
    [bo, ada, 3],
  ]) {
    passSeconds(3600);
    await ok(from.pay(to, amount));
  }
  passSeconds(365 * DAY_SECONDS);
  await ok(ada.signIn());
  const { points } = await ok(ada.get('/me/balance-history'));
  expect(pairs({ points }).slice(0, -1)).toEqual([
    [opened, 500],
    [opened + 2 * 3600, 1100],
    [opened + 3 * 3600, 50],
    [opened + 5 * 3600, 60],
  ]);
});

test('without an opening balance, the first payment counts as one', async () => {
  const bare = await startSite({ databaseUrl: site.databaseUrl, startingBalanceHundredths: 0 });
  const now = passSeconds(0);
  const [payer, poor] = [await site.signUp(), await bare.signUp()];
  expect(pairs(await historyOf(poor))).toEqual([
    [now, 0],
    [now, 0],
  ]);
  await ok(payer.pay(poor, 2));
  const history = await historyOf(poor);
  expect([pairs(history), history.received]).toEqual([
    [
      [now, 0],
      [now, 2],
      [now, 2],
    ],
    2,
  ]);
});

test("a movement that another server's clock dated ahead stands at the end", async () => {
  const now = passSeconds(0);
  const [ada, bo] = await site.signUpMany(2);
  passSeconds(30);
  await ok(ada.pay(bo, 1));
  passSeconds(-20);
  expect(pairs(await historyOf(bo))).toEqual([
    [now, 500],
    [now + 10, 501],
    [now + 10, 501],
  ]);
});
