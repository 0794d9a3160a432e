import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { MAX_REASONS_AT_ONCE } from '../../src/accounts/sessions/ending.ts';
import { MAX_SESSIONS } from '../../src/accounts/sessions/sessions.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { setSuspended } from '../support/commands.ts';
import { startSite } from '../support/site.ts';

const IPHONE =
  'Mozilla/5.0 (iPhone; CPU iPhone OS 18_0 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.0 Mobile/15E148 Safari/604.1';
let beforeNextHandler: (() => Promise<unknown>) | undefined;
const site = await startSite({}, (app) =>
  app.addHook('preHandler', async () => {
    const step = beforeNextHandler;
    beforeNextHandler = undefined;
    await step?.();
  }),
);

async function signInElsewhere(person, headers = {}) {
  const other = site.elsewhere(person);
  await ok(other.post('/login/public-key', other.device.authenticate(await other.signInOptions()), headers));
  return other;
}

test('each sign-in is listed with its device, passkey and last use, which outlasts the server', async () => {
  const start = passSeconds(0);
  const laptop = await site.signUp();
  const phone = await signInElsewhere(laptop, { 'user-agent': IPHONE });
  const second = await startSite({ databaseUrl: site.databaseUrl });
  const used = passSeconds(3600);
  await second.admit(phone).me();
  await second.app.close();
  const now = passSeconds(3600);
  const passkeyID = (await laptop.passkeys())[0].id;
  expect(await laptop.sessions()).toMatchObject([
    { current: false, device: 'Safari on iOS', passkeyID, dateCreated: start, dateLastUsed: used },
    { current: true, dateLastUsed: now },
  ]);
});

test("ending one signs that device out and no other, and one's own can be ended too", async () => {
  const laptop = await site.signUp();
  const phone = await signInElsewhere(laptop);
  const [theirs, own] = (await laptop.sessions()).map(({ id }) => `/me/sessions/${id}`);
  expect(await ok(laptop.delete(theirs))).toEqual({ ok: true, signedOut: false });
  await refused(phone.get('/me'), 401, 'not_signed_in');
  await refused(laptop.delete(theirs), 404, 'session_not_found');
  expect(await ok(laptop.delete(own))).toEqual({ ok: true, signedOut: true });
  await refused(laptop.get('/me'), 401, 'not_signed_in');
});

async function withThief() {
  const owner = await site.signUp();
  const thief = await signInElsewhere(owner);
  const end = async () => ok(owner.delete(`/me/sessions/${(await owner.sessions())[0].id}`));
  return { owner, thief, end };
}

test('a payment that is still arriving when its sign-in is ended moves nothing', async () => {
  const { owner, thief, end } = await withThief();
  const body = JSON.stringify({ targetID: (await site.signUp()).id, amount: 100, note: 'slow' });
  async function paySlowly(meanwhile) {
    const headers = { ...thief.jar.header, expect: '100-continue' };
    const slow = request(`${site.url}/transactions`, { method: 'POST', headers });
    await once(slow, 'continue');
    await sleep(300);
    await meanwhile();
    await sleep(150);
    return (await once(slow.end(body), 'response'))[0].resume().statusCode;
  }
  expect([await paySlowly(() => {}), await paySlowly(end), await owner.balance()]).toEqual([200, 401, 400]);
});

test.each([
  ['DELETE', '/me', async () => undefined],
  ['PUT', '/me', async () => ({ firstName: 'Thief' })],
  ['PUT', '/me/settings', async () => ({ maxAudience: 'private' })],
  [
    'POST',
    '/me/passkeys',
    async (thief) => thief.newDevice().register(await ok(thief.post('/me/passkeys/challenge'))),
  ],
])('%s %s changes nothing if its sign-in ends after it was let in', async (method, path, bodyFor) => {
  const { owner, thief, end } = await withThief();
  const state = async () => [await owner.me(), await owner.passkeys(), await ok(owner.get('/me/settings'))];
  const [before, body] = [await state(), await bodyFor(thief)];
  beforeNextHandler = end;
  await refused(thief.send(method, path, body), 401, 'not_signed_in');
  expect(await state()).toEqual(before);
});

test("one's own profile gives 401 if the account is deleted after the request was let in", async () => {
  const { owner, thief } = await withThief();
  beforeNextHandler = () => ok(owner.delete('/me'));
  await refused(thief.get('/me'), 401, 'not_signed_in');
});

test('beyond the limit, the oldest sign-in ends and is told so, and ending all of them writes little', async () => {
  const oldest = await site.signUp();
  const [row] = await site.queries
    .selectFrom('sessions')
    .selectAll()
    .where('user_id', '=', oldest.id)
    .execute();
  const rows = Array.from({ length: MAX_SESSIONS - 2 }, () => ({
    ...row,
    id: undefined,
    token_hash: randomBytes(32),
  }));
  await site.database.retrying(() => site.queries.insertInto('sessions').values(rows).execute());
  await signInElsewhere(oldest);
  expect(await oldest.sessions()).toHaveLength(MAX_SESSIONS);
  const newest = await signInElsewhere(oldest);
  await refused(oldest.get('/me'), 401, 'not_signed_in');
  expect(await site.store.find('sessions', { userId: oldest.id })).toHaveLength(MAX_SESSIONS);
  const reason = 'too_many_sign_ins';
  expect(await ok(oldest.get('/logout/reason'))).toEqual({ reason });
  expect((await newest.events())[1]).toMatchObject({ type: 'session_ended', reason, endedSessionID: row.id });

  await setSuspended(site, oldest, true);
  expect(await ok(newest.get('/logout/reason'))).toEqual({ reason: 'account_suspended' });
  expect(await site.store.find('endedSessions', { reason: 'account_suspended' })).toHaveLength(
    MAX_REASONS_AT_ONCE,
  );
});
