import { describe, expect, test } from 'vitest';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { openAccount } from '../support/shared-accounts.ts';
import { startSite } from '../support/site.ts';
import { times } from '../support/waiting.ts';

const site = await startSite();
const set = (person, changes) => person.put('/me/settings', changes);

test('an absent field is kept, and a bad one changes nothing', async () => {
  const person = await site.signUp();
  await ok(set(person, { maxAudience: 'friends', unsignedDailyLimit: '12.50' }));
  await refused(
    set(person, { maxAudience: 'private', unsignedDailyLimit: 1.005 }),
    400,
    'invalid_field',
    'unsignedDailyLimit',
  );
  await refused(set(person, { friendsListAudience: 'all' }), 400, 'invalid_field', 'friendsListAudience');
  const expected = { maxAudience: 'friends', friendsListAudience: 'public', unsignedDailyLimit: 12.5 };
  expect([await ok(set(person, {})), await ok(person.get('/me/settings'))]).toEqual([expected, expected]);
});

test("a language is the person's own: it is checked, exported, shown to nobody else, and cleared with null", async () => {
  const [person, other] = await site.signUpMany(2);
  const events = await ok(person.get('/me/events'));
  expect((await ok(set(person, { language: 'de' }))).language).toBe('de');
  expect(await ok(person.get('/me/events'))).toEqual(events);
  for (const language of ['xx', 'de-DE', '', 5])
    await refused(set(person, { language }), 400, 'invalid_field', 'language');
  await refused(set(await openAccount(person), { language: 'fr' }), 400, 'invalid_field', 'language');
  await ok(set(person, { friendsListAudience: 'friends' }));

  expect((await ok(person.get('/me'))).profile.language).toBe('de');
  expect((await ok(person.get('/me/export'))).settings.language).toBe('de');
  expect((await ok(other.get(`/profiles/${person.id}`))).profile).not.toHaveProperty('language');
  expect(await ok(set(person, { language: null }))).toEqual({
    maxAudience: 'public',
    friendsListAudience: 'friends',
    unsignedDailyLimit: null,
  });
});

describe('maxAudience', () => {
  test("a payment gets the strictest of what was asked and both parties' settings", async () => {
    const [open, careful, hidden, stranger] = await site.signUpMany(4);
    await ok(set(careful, { maxAudience: 'friends' }));
    await ok(set(hidden, { maxAudience: 'private' }));
    for (const [from, to, asked, given] of [
      [open, careful, 'public', 'friends'],
      [careful, open, 'public', 'friends'],
      [careful, hidden, 'public', 'private'],
      [open, careful, 'private', 'private'],
    ]) {
      const { id, audience } = await ok(from.pay(to, 1, { audience: asked }));
      expect(audience).toBe(given);
      await refused(stranger.get(`/transactions/${id}`), 404, 'transaction_not_found');
    }
  });

  test('it applies again when a request settles, and a retry still gives the first result', async () => {
    const [asker, payer] = await site.signUpMany(2);
    await ok(set(payer, { maxAudience: 'friends' }));
    const ask = () => ok(asker.request(payer, 1, { audience: 'public' }, { 'idempotency-key': 'once' }));
    const request = await ask();
    await ok(set(asker, { maxAudience: 'private' }));
    expect([request.audience, (await ok(payer.answer(request, 'approve'))).audience]).toEqual([
      'friends',
      'private',
    ]);
    for (const _retry of [1, 2]) expect(await ask()).toEqual(request);
  });
});

test.each([
  ['public', [1, 1, 1, 1]],
  ['friends', [1, 1, 0, 0]],
  ['private', [1, 0, 0, 0]],
])(
  'a %s friends list shows to its owner, a friend, a stranger and the signed-out as %j',
  async (friendsListAudience, counts) => {
    const [owner, friend, stranger] = await site.signUpMany(3);
    await owner.befriend(friend);
    await ok(stranger.relate(owner, 'friend'));
    await ok(set(owner, { friendsListAudience }));
    const count = async (viewer) => (await ok(viewer.get(`/profiles/${owner.id}/friends`))).friends.length;
    expect(await Promise.all([owner, friend, stranger, site.visitor()].map(count))).toEqual(counts);
  },
);

describe('unsignedDailyLimit', () => {
  const overLimit = (answer) => refused(answer, 403, 'signature_required', 'amount');

  test('caps payments and approvals in any 24 hours, whatever comes in', async () => {
    passSeconds(0);
    const [payer, payee] = await site.signUpMany(2);
    await ok(payer.pay(payee, 4));
    await ok(set(payer, { unsignedDailyLimit: 10 }));
    passSeconds(3600);
    await ok(payer.answer(await ok(payee.request(payer, 6)), 'approve'));
    await ok(payee.pay(payer, 100));
    await ok(payer.request(payee, 100));
    const request = await ok(payee.request(payer, 0.01));
    passSeconds(86_400 - 3601);
    await overLimit(payer.pay(payee, 0.01));
    await overLimit(payer.answer(request, 'approve'));
    passSeconds(1);
    await overLimit(payer.pay(payee, 4.01));
    await ok(payer.pay(payee, 4));
  });

  test('holds against small payments made at once through two servers', async () => {
    const [payer, payee] = await site.signUpMany(2);
    const payers = [payer, (await startSite({ databaseUrl: site.databaseUrl })).admit(payer)];
    await ok(set(payer, { unsignedDailyLimit: 7 }));
    expect(countStatuses(await times(30, (n) => payers[n % 2].pay(payee, 1)))).toEqual({ 200: 7, 403: 23 });
  });

  test('can be set and lowered at any time, but raised or cleared only after a fresh check', async () => {
    const person = await site.signUp();
    passSeconds(301);
    for (const unsignedDailyLimit of [10, 10, 0]) await ok(set(person, { unsignedDailyLimit }));
    for (const unsignedDailyLimit of [0.01, null])
      await refused(set(person, { unsignedDailyLimit }), 403, 'reauthentication_required');
    await ok(person.reauthenticate());
    expect((await ok(set(person, { unsignedDailyLimit: null }))).unsignedDailyLimit).toBeNull();
  });
});
