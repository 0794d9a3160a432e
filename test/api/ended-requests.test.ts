import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite } from '../support/site.ts';
import { scanFinder, statementsOf } from '../support/statements.ts';

const site = await startSite();
const endedOf = async (person, query = '') => (await ok(person.get(`/transactions/ended?${query}`))).data;
const endings = (requests) => requests.map(({ note, status, cancelReason }) => [note, status, cancelReason]);

test('they are listed in both directions with how they ended, and no others are', async () => {
  const [me, friend, pest, leaver] = await site.signUpMany(4);
  const ask = (asker, target, note) => ok(asker.request(target, 1, { note }));
  await ok(friend.answer(await ask(me, friend, 'denied'), 'deny'));
  await ok(friend.answer(await ask(friend, me, 'taken back'), 'cancel'));
  await ok(friend.answer(await ask(me, friend, 'paid'), 'approve'));
  await ask(pest, me, 'pestering');
  await ask(me, pest, 'owed');
  await ask(me, leaver, 'left');
  const pending = await ask(me, friend, 'pending');
  await ok(me.relate(pest, 'blocked'));
  await ok(me.relate(pest, 'none'));
  await ok(leaver.delete('/me'));

  expect(endings(await endedOf(me, 'direction=outgoing'))).toEqual([
    ['left', 'cancelled', 'deletion'],
    ['owed', 'cancelled', 'block'],
    ['denied', 'denied', undefined],
  ]);
  expect(endings(await endedOf(me, 'direction=incoming'))).toEqual([
    ['pestering', 'cancelled', 'block'],
    ['taken back', 'cancelled', undefined],
  ]);
  expect(endings(await endedOf(me, 'status=denied'))).toEqual([['denied', 'denied', undefined]]);
  expect(await me.idsAt('/transactions/outstanding')).toEqual([pending.id]);
  await refused(me.get('/transactions/ended?status=pending'), 400, 'invalid_field', 'status');

  const pages = [];
  for (let last = ''; last !== null; ) {
    const page = await ok(me.get(`/transactions/ended?limit=2&lastTransactionID=${last}`));
    pages.push(page.data.map(({ note }) => note));
    last = page.pagination.lastTransactionID;
  }
  expect(pages).toEqual([['left', 'owed'], ['pestering', 'taken back'], ['denied'], []]);
});

test.each(['asker', 'target'])(
  'to a blocked %s, one looks as if its asker had cancelled it',
  async (role) => {
    passSeconds(0);
    const [blocker, blocked] = await site.signUpMany(2);
    const [asker, target] = role === 'asker' ? [blocked, blocker] : [blocker, blocked];
    await ok(asker.answer(await ok(asker.request(target, 1)), 'cancel'));
    const [byAsker] = await endedOf(blocked);
    const { id } = await ok(asker.request(target, 1));
    await ok(blocker.relate(blocked, 'blocked'));
    expect(await endedOf(blocked)).toEqual([{ ...byAsker, id }, byAsker]);
    expect((await endedOf(blocker)).map(({ cancelReason }) => cancelReason)).toEqual(['block', undefined]);
  },
);

test.runIf(site.kind === 'sqlite')('they are found by an index', async () => {
  const person = await site.signUp();
  const scansOf = await scanFinder(site, ['transactions']);
  const statements = await statementsOf(() => endedOf(person));
  const reads = statements.filter(({ sql }) => sql.includes('transactions'));
  expect(await Promise.all(reads.map(scansOf))).toEqual([[], [], [], []]);
});
