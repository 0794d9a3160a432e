import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();
const idOf = async (answer) => (await ok(answer)).id;

test('a request takes its place in the feed when it settles', async () => {
  const [one, other] = await site.signUpMany(2);
  const request = await ok(one.request(other, 1));
  const payment = await idOf(one.pay(other, 1));
  expect(await one.idsAt('/transactions')).toEqual([payment]);
  await ok(other.answer(request, 'approve'));
  expect(await one.idsAt('/transactions')).toEqual([request.id, payment]);
  expect(await one.idsAt(`/transactions?lastTransactionID=${request.id}`)).toEqual([payment]);
  expect(await ok(one.get(`/transactions?lastTransactionId=${payment}`))).toEqual({
    pagination: { lastTransactionID: null },
    data: [],
  });
});

test('before and after are exclusive: on completion in feeds, on creation in outstanding', async () => {
  const [one, other] = await site.signUpMany(2);
  const start = passSeconds(0);
  const [approved, early] = [await ok(one.request(other, 1)), await idOf(one.request(other, 1))];
  const payment = await idOf(one.pay(other, 1));
  passSeconds(1);
  await ok(other.answer(approved, 'approve'));
  const late = await idOf(other.request(one, 1));

  expect(await one.idsAt(`/transactions?after=${start}`)).toEqual([approved.id]);
  expect(await one.idsAt(`/transactions?before=${start + 1}`)).toEqual([payment]);
  expect(await one.idsAt(`/transactions?after=${start}&before=${start + 1}`)).toEqual([]);
  expect(await one.idsAt(`/transactions/outstanding?after=${start}`)).toEqual([late]);
  expect(await one.idsAt(`/transactions/outstanding?before=${start + 1}`)).toEqual([early]);
  expect(await one.idsAt('/transactions/outstanding?direction=incoming')).toEqual([late]);
  expect(await one.idsAt('/transactions/outstanding?direction=outgoing')).toEqual([early]);
});

test('pages hold 25, at most 100, and never skip or repeat while payments arrive', async () => {
  const [one, other] = await site.signUpMany(2);
  const made = await Promise.all(Array.from({ length: 110 }, () => idOf(one.pay(other, 0.01))));
  expect(await one.idsAt('/transactions')).toHaveLength(25);
  expect(await one.idsAt('/transactions?limit=101')).toHaveLength(100);

  const seen = [];
  for (let last = ''; last !== null; ) {
    const { data, pagination } = await ok(other.get(`/transactions?limit=30&lastTransactionID=${last}`));
    seen.push(...data.map(({ id }) => id));
    last = pagination.lastTransactionID;
    await ok(other.pay(one, 0.01));
  }
  expect(seen).toEqual(made.sort((a, b) => b - a));
});

test('paging goes on after a transaction that has since become hidden or been answered', async () => {
  const [viewer, friend, third] = await site.signUpMany(3);
  await viewer.befriend(friend);
  const request = await ok(friend.request(third, 1, { audience: 'friends' }));
  const own = await idOf(viewer.pay(third, 1));
  const shared = await idOf(third.answer(request, 'approve'));
  await ok(viewer.relate(friend, 'none'));
  expect(await viewer.idsAt(`/transactions?lastTransactionID=${shared}`)).toEqual([own]);

  const [older, newer] = [await idOf(viewer.request(third, 1)), await ok(viewer.request(third, 1))];
  await ok(viewer.answer(newer, 'cancel'));
  expect(await viewer.idsAt(`/transactions/outstanding?lastTransactionID=${newer.id}`)).toEqual([older]);
});

test('an id that has no place of its own goes on from where it would be', async () => {
  const [one, other] = await site.signUpMany(2);
  const [before, pending, after] = [
    await idOf(one.pay(other, 1)),
    await idOf(one.request(other, 1)),
    await idOf(one.pay(other, 1)),
  ];
  expect(await one.idsAt(`/transactions?lastTransactionID=${pending}`)).toEqual([before]);
  expect(await one.idsAt(`/transactions?lastTransactionID=${after + 1000}`)).toEqual([after, before]);
  expect(await one.idsAt('/transactions?lastTransactionID=0')).toEqual([]);
});

test('paging does not tell a stranger that a private request was approved', async () => {
  const [stranger, one, other] = await site.signUpMany(3);
  const before = await idOf(stranger.pay(one, 1));
  const request = await ok(one.request(other, 1));
  await ok(stranger.pay(one, 1));
  await ok(other.answer(request, 'approve'));
  expect(await stranger.idsAt(`/transactions?lastTransactionID=${request.id}`)).toEqual([before]);
});

test.each([
  ['feed=global', 400, 'invalid_field', 'feed'],
  ['feed=betweenUs', 400, 'missing_field', 'partyID'],
  ['feed=user&partyId=999999', 404, 'user_not_found', 'partyID'],
  ['limit=0', 400, 'invalid_field', 'limit'],
  ['limit=1&limit=2', 400, 'invalid_field', 'limit'],
  ['before=yesterday', 400, 'invalid_field', 'before'],
  [`after=${'9'.repeat(400)}`, 400, 'invalid_field', 'after'],
])('query %# is refused', async (query, status, code, field) => {
  await refused((await site.signUp()).get(`/transactions?${query}`), status, code, field);
});
