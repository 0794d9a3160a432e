import { expect, test, vi } from 'vitest';
import { shareAllSessions } from '../../src/accounts/sessions/shared.ts';
import { SqlStore } from '../../src/accounts/store/sql-store.ts';
import { sweep } from '../../src/accounts/sweeping.ts';
import { signedInActor } from '../../src/actors/sign-ins.ts';
import { TesseraClient } from '../../src/client/index.ts';
import { CreateTransaction } from '../../src/payments/commands/kinds/create-transaction.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { queueOn } from '../support/commands.ts';
import { listen } from '../support/event-stream.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { statementsOf } from '../support/statements.ts';
import { PATIENTLY } from '../support/waiting.ts';

const LIMIT = 15 * 60;
const NEARLY = LIMIT - 30;
const BACKGROUND = { 'background-request': 'true' };
const site = await startSite();
const second = await startSite({ databaseUrl: site.databaseUrl });

const cookieOf = ({ headers }) => headers.getSetCookie().find((line) => line.startsWith('tessera_session='));
const endsWithBrowser = (answer) => !/max-age|expires/.test(cookieOf(answer).toLowerCase());
const isSignedIn = async (person) => (await person.get('/checkAuthentication')).status === 200;
const reasonOf = async (person) => (await ok(person.get('/logout/reason'))).reason;
const use = (person) => ok(person.get('/me/passkeys'));
const signIn = async (person, body) =>
  person.finish(person.device.authenticate(await person.signInOptions(body)));

function signUpShared(server = site) {
  passSeconds(0);
  return server.visitor().signUp(uniqueName(), { shared: true });
}

test('a sign-up or sign-in that asks for it ends with the browser, and after 15 idle minutes', async () => {
  passSeconds(0);
  const newcomer = site.visitor();
  const options = await newcomer.signUpOptions(uniqueName(), { shared: true });
  const [library, home] = [site.elsewhere(newcomer), site.elsewhere(newcomer)];
  const answers = [
    await newcomer.finish(newcomer.device.register(options)),
    await signIn(library, { shared: true }),
    await signIn(home, { shared: false }),
  ];
  expect(answers.map(endsWithBrowser)).toEqual([true, true, false]);
  expect((await home.sessions()).map(({ shared }) => shared)).toEqual([false, true, true]);
  passSeconds(LIMIT - 1);
  expect(await Promise.all([newcomer, library].map(isSignedIn))).toEqual([true, true]);
  passSeconds(1);
  expect(await Promise.all([newcomer, library, home].map(isSignedIn))).toEqual([false, false, true]);
  expect(await home.sessions()).toHaveLength(1);
  expect(await reasonOf(library)).toBe('idle');
  await sweep(site.store);
  expect(await reasonOf(library)).toBe('idle');
});

test('each challenge keeps its own wish, and a wish that is not true or false is refused', async () => {
  const person = await site.signUp();
  const [shared, usual] = [await person.signInOptions({ shared: true }), await person.signInOptions()];
  expect(endsWithBrowser(await person.finish(person.device.authenticate(usual)))).toBe(false);
  expect(endsWithBrowser(await person.finish(person.device.authenticate(shared)))).toBe(true);
  await refused(person.finish(person.device.authenticate(shared)), 401, 'unknown_challenge');
  await refused(
    person.post('/login/public-key/challenge', { shared: 'yes' }),
    400,
    'invalid_field',
    'shared',
  );
});

test('use on either server moves the end on for both, even just after other use', async () => {
  const person = await signUpShared();
  for (const pause of [1, 19, 20, 29, NEARLY]) {
    passSeconds(pause);
    await use(person);
    passSeconds(NEARLY);
    await use(second.admit(person));
  }
  expect(await ok(person.post('/me/keep-alive'))).toEqual({ sharedSecondsLeft: LIMIT });
  passSeconds(LIMIT);
  await refused(person.post('/me/keep-alive'), 401, 'not_signed_in');
});

test('use does not take it beyond the usual lifetime', async () => {
  const person = await signUpShared(await startSite({ sessionSeconds: 2 * LIMIT }));
  for (const pause of [NEARLY, NEARLY, 59]) {
    passSeconds(pause);
    await use(person);
  }
  passSeconds(1);
  expect(await reasonOf(person)).toBe('expired');
});

test('another reason is still told long after the idle limit', async () => {
  const person = await signUpShared();
  const home = site.elsewhere(person);
  await ok(home.signIn());
  await ok(home.delete(`/me/sessions/${(await home.sessions())[1].id}`));
  await site.store.purge('endedSessions', { expiresAt: { below: passSeconds(86_400) } });
  expect(await reasonOf(person)).toBe('ended_elsewhere');
});

test.each([
  ['at once', [true]],
  ['in a retry', [false, true]],
  ['before a retry that does not', [true, false]],
])('a recovery that asks for it %s leads to a shared sign-in', async (_name, wishes) => {
  const owner = await site.signUp();
  const [code] = await owner.recoveryCodes();
  const library = site.elsewhere(owner);
  let answer: unknown;
  for (const shared of wishes)
    answer = await library.post('/recover', {
      username: owner.username,
      code,
      retryKey: 'k'.repeat(16),
      shared,
    });
  expect(endsWithBrowser(answer)).toBe(true);
  expect(endsWithBrowser(await library.addPasskey())).toBe(true);
  passSeconds(LIMIT);
  expect(await reasonOf(library)).toBe('idle');
});

test('use does not extend a shared recovery', async () => {
  const owner = await site.signUp();
  const [code] = await owner.recoveryCodes();
  await ok(owner.post('/recover', { username: owner.username, code, shared: true }));
  passSeconds(NEARLY);
  await ok(owner.post('/me/passkeys/challenge'));
  passSeconds(30);
  expect(await reasonOf(owner)).toBe('recovery_expired');
});

test('a start with sharedDevices converts the sign-ins that exist, and overrules a wish for a long one', async () => {
  const before = await startSite();
  const [active, idle] = await before.signUpMany(2);
  passSeconds(60);
  const after = await startSite({ databaseUrl: before.databaseUrl, sharedDevices: true });
  await expect.poll(async () => (await active.sessions())[0].shared, PATIENTLY).toBe(true);
  expect(endsWithBrowser(await signIn(after.elsewhere(active), { shared: false }))).toBe(true);
  passSeconds(NEARLY);
  expect(endsWithBrowser(await active.post('/me/keep-alive'))).toBe(true);
  await shareAllSessions(before.store);
  passSeconds(45);
  await sweep(before.store);
  expect([await isSignedIn(active), await reasonOf(after.admit(idle))]).toEqual([true, 'idle']);
});

test("on Tessera's server, polling and streaming are not use, and the end stops a stream and a waiting payment", async () => {
  const [person, payee] = [await signUpShared(), await site.signUp()];
  const actor = signedInActor({ id: (await person.sessions())[0].id, userId: person.id });
  passSeconds(NEARLY);
  const stream = await listen(person);
  for (const path of ['/me/notifications', '/checkAuthentication', '/logout/reason'])
    await ok(person.get(path));
  await ok(person.send('GET', '/me', undefined, BACKGROUND));
  await person.signInOptions();
  expect((await ok(person.get('/site'))).sharedSecondsLeft).toBe(30);
  passSeconds(30);
  expect(await stream.ended).toBe('ended');
  const payment = CreateTransaction.from(actor, { targetID: payee.id, amount: 1, note: 'late' });
  await expect(queueOn(site.database).submit(payment)).rejects.toMatchObject({ code: 'not_signed_in' });
});

test("on Tessera's server, many calls cost one write, and an ordinary sign-in's cost none", async () => {
  const [person, other] = [await signUpShared(), await site.signUp()];
  async function writesOf(caller) {
    const statements = await statementsOf(async () => {
      for (let count = 0; count < 10; count++) {
        passSeconds(1);
        await caller.me();
      }
    });
    return statements.filter(({ sql }) => /^update .sessions. set .*expires_at. = .* where/.test(sql)).length;
  }
  passSeconds(30);
  expect([await writesOf(person), await writesOf(other)]).toEqual([1, 0]);
});

test("on Tessera's server, a read is answered although its use cannot be stored", async () => {
  const person = await signUpShared();
  passSeconds(60);
  const failing = vi.spyOn(SqlStore.prototype, 'update').mockRejectedValue(new Error('The disk is full.'));
  expect(await ok(person.post('/me/keep-alive'))).toEqual({ sharedSecondsLeft: LIMIT - 60 });
  failing.mockRestore();
});

test("on Tessera's server, a typed client in the background uses a sign-in only by keepAlive", async () => {
  const { device } = await site.signUp();
  const client = new TesseraClient({ baseUrl: site.url, isBackground: true });
  passSeconds(0);
  await client.finishCeremony(device.authenticate(await client.beginSignIn({ shared: true })));
  passSeconds(60);
  await client.getMe();
  expect((await client.getSite()).sharedSecondsLeft).toBe(LIMIT - 60);
  expect(await client.keepAlive()).toEqual({ sharedSecondsLeft: LIMIT });
});

test("on Tessera's server, an organiser's change holds at once on another server, and is not undone", async () => {
  const own = await startSite();
  const other = await startSite({ databaseUrl: own.databaseUrl });
  const [organiser, member] = await own.signUpMany(2);
  await own.queries
    .updateTable('profiles')
    .set({ role: 'organiser' })
    .where('user_id', '=', organiser.id)
    .execute();
  passSeconds(0);
  await ok(organiser.put('/admin/settings', { sharedDevices: true }));
  expect((await ok(other.admit(member).get('/site'))).sharedSecondsLeft).toBe(LIMIT);
  expect(endsWithBrowser(await other.elsewhere(member).signIn())).toBe(true);
  await ok(organiser.put('/admin/settings', { sharedDevices: false }));
  expect(endsWithBrowser(await other.elsewhere(member).signIn())).toBe(false);
  expect((await member.sessions()).map(({ shared }) => shared)).toEqual([false, true, true]);
});
