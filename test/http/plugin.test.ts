import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import cookie from '@fastify/cookie';
import cors from '@fastify/cors';
import rateLimit from '@fastify/rate-limit';
import fastifyStatic from '@fastify/static';
import Fastify from 'fastify';
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { ApiError, accountsPlugin, openSqlStore, signInOf } from '../../src/accounts/index.ts';
import { AccountsClient } from '../../src/client/index.ts';
import { Caller, countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { iphoneOf, WITH_IOS_APP } from '../support/iphone.ts';
import { memoryStore } from '../support/memory-store.ts';
import { atEnd, scratchFolder } from '../support/scratch.ts';
import { ORIGIN } from '../support/site.ts';
import { times } from '../support/waiting.ts';

async function sqlStore() {
  const store = await openSqlStore(`sqlite:${join(scratchFolder(), 'app.db')}`);
  atEnd(() => store.close());
  return store;
}

async function startApp(options = {}, before = async (_app) => {}, after = async (_app) => {}) {
  const app = Fastify();
  atEnd(() => app.close());
  await before(app);
  await app.register(accountsPlugin, { store: memoryStore(), origins: [ORIGIN], ...options });
  await after(app);
  app.get('/who', (request) => app.accounts.findUser(signInOf(request).userId));
  app.post('/echo', async ({ body }) => ({ body }));
  app.get('/open', { config: { access: 'open' } }, async ({ signIn }) => ({
    isSignedIn: signIn !== undefined,
  }));
  app.get('/vault', { config: { access: 'recentlyVerified' } }, async () => ({}));
  app.post('/signed', (request) =>
    app.accounts.verifyAppAssertion(signInOf(request), request.body.appAttestAssertion),
  );
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  const visitor = (prefix = '') => new Caller(url + prefix, { origin: ORIGIN });
  const attempt = async (caller, username, more?) =>
    caller.finish(caller.device.register(await caller.signUpOptions(username, more)));
  async function signUp(username, more?, prefix?) {
    const caller = Object.assign(visitor(prefix), { username });
    await ok(attempt(caller, username, more));
    return caller;
  }
  return { app, url, visitor, attempt, signUp };
}

describe.each([
  ['the SQL store', sqlStore],
  ['a store with no SQL', memoryStore],
])('on %s', (_name, makeStore) => {
  test("an account's whole life, through the typed client", async () => {
    const deleted = [];
    const { app, url, visitor } = await startApp({
      store: await makeStore(),
      signUp: 'invite',
      onDelete: ({ id, username }) => deleted.push(id, username),
      exportData: () => ({
        notes: (async function* () {
          yield* ['a', 'b'];
        })(),
      }),
    });
    const [phone, laptop] = [1, 2].map(() => new AccountsClient({ baseUrl: url }));
    const [lost, found] = [visitor().device, visitor().device];
    const { code: invite } = await app.accounts.createInvite();
    await phone.finishCeremony(lost.register(await phone.beginSignUp({ username: 'Ada', invite })));
    expect(await app.accounts.revokeInvite(invite)).toBe(true);
    await phone.reauthenticate(lost.authenticate(await phone.beginReauthentication()));
    expect(await phone.createRecoveryCodes()).toHaveLength(10);

    await laptop.recover({ username: 'ada', code: (await app.accounts.issueRecoveryCode('ada')).code });
    const added = await laptop.addPasskey({
      ...found.register(await laptop.beginAddingPasskey()),
      name: 'Laptop',
    });
    expect([added.name, await phone.isSignedIn(), await laptop.isSignedIn()]).toEqual([
      'Laptop',
      false,
      true,
    ]);
    expect((await laptop.renamePasskey(added.id, 'Mine')).name).toBe('Mine');
    await laptop.removePasskey((await laptop.listPasskeys()).passkeys[0].id);
    await phone.finishCeremony(found.authenticate(await phone.beginSignIn()));
    expect(await laptop.endSession((await laptop.listSessions())[0].id)).toEqual({
      ok: true,
      signedOut: false,
    });
    expect((await laptop.getRecoveryStatus()).remaining).toBe(10);
    expect((await laptop.listEvents({ limit: 1 })).events).toMatchObject([{ type: 'session_ended' }]);
    await laptop.dropAppKeys();
    expect(await laptop.listAppKeys()).toEqual([]);
    const { account, ...data } = await laptop.exportData();
    expect(data).toMatchObject({ passkeys: [{ name: 'Mine' }], notes: ['a', 'b'] });

    await laptop.deleteAccount();
    expect([deleted, await app.accounts.findUser(account.id)]).toEqual([[account.id, 'Ada'], undefined]);
    const events = [];
    for await (const event of app.accounts.readEvents({ userId: account.id })) events.push(event);
    expect(events.at(-1)).toMatchObject({ type: 'account_deleted', username: null });
  });
});

test("the app's own data commits with the account, or neither does", async () => {
  const store = await sqlStore();
  await store.transaction(({ native }) => sql`create table members (name text)`.execute(native.queries));
  const { visitor, attempt, signUp } = await startApp({
    store,
    async onSignUp({ username }, { queries }) {
      await queries.insertInto('members').values({ name: username }).execute();
      if (username === 'admin') throw new ApiError(403, 'reserved', 'That name is reserved.');
    },
  });
  await signUp('ada');
  await refused(attempt(visitor(), 'admin'), 403, 'reserved');
  expect(
    await store.transaction(({ native }) => native.queries.selectFrom('members').selectAll().execute()),
  ).toEqual([{ name: 'ada' }]);
  expect(await store.find('users', {})).toHaveLength(1);
});

test("the app's routes need a sign-in unless they say otherwise", async () => {
  const { visitor, signUp } = await startApp();
  const person = await signUp('ada', { name: 'Ada L' });
  const recovering = visitor();
  await ok(recovering.recover((await person.recoveryCodes())[0], 'ada'));
  const statuses = (caller) =>
    Promise.all(['/open', '/who', '/vault', '/nowhere'].map(async (path) => (await caller.get(path)).status));
  expect(await statuses(visitor())).toEqual([200, 401, 401, 404]);
  expect(await statuses(recovering)).toEqual([200, 403, 403, 404]);
  expect(await statuses(person)).toEqual([200, 200, 200, 404]);
  expect(await ok(recovering.get('/open'))).toEqual({ isSignedIn: false });
  expect(await ok(person.get('/who'))).toEqual({
    id: expect.any(Number),
    username: 'ada',
    name: 'Ada L',
    createdAt: expect.any(Number),
  });
  expect((await person.post('/echo', {}, { origin: 'https://elsewhere.example' })).status).toBe(403);
  passSeconds(301);
  expect(await statuses(person)).toEqual([200, 200, 403, 404]);
});

test("the app's own routes win over those that came after the first release", async () => {
  const addOwn = async (app) => {
    app.post('/me/keep-alive', async () => 'Ours');
    app.get('/logout/reason', async () => 'Ours');
  };
  for (const { signUp } of [await startApp({}, addOwn), await startApp({}, undefined, addOwn)]) {
    const ada = await signUp('ada');
    const answers = [await ada.post('/me/keep-alive'), await ada.get('/logout/reason')];
    expect(answers.map(({ text }) => text)).toEqual(['Ours', 'Ours']);
  }
});

test("open by default, the app's routes are, and the account routes are not", async () => {
  const visitor = (await startApp({ defaultAccess: 'open' })).visitor();
  await ok(visitor.post('/echo', {}));
  await refused(visitor.get('/me/passkeys'), 401, 'not_signed_in');
});

test('under a prefix, in an app with conventions and plugins of its own, each keeps its own', async () => {
  const { visitor, signUp, url } = await startApp({ prefix: '/auth', ...WITH_IOS_APP }, async (app) => {
    await app.register(cookie);
    await app.register(rateLimit, { global: false, max: 1 });
    app.setErrorHandler((error, _request, reply) => reply.code(418).send({ theirs: error.statusCode }));
    app.setValidatorCompiler(() => () => ({ error: new Error('Not our kind of schema.') }));
    app.setSerializerCompiler(() => () => '"theirs"');
    app.setReplySerializer((payload) => JSON.stringify(payload.ok ? { wrapped: payload } : payload));
    app.addHook('onRequest', async (_request, reply) => void reply.setCookie('theirs', 'kept'));
  });
  const person = await signUp('ada', {}, '/auth');
  expect(person.jar.header.cookie).toMatch(/^(?=.*theirs=kept)(?=.*tessera_session=)/);
  expect(await ok(person.signIn())).toMatchObject({ ok: true });
  const { headers } = await refused(
    person.post('/recover', { username: 12, code: 'x' }),
    400,
    'invalid_field',
    'username',
  );
  expect([headers.get('cache-control'), headers.get('x-ratelimit-limit')]).toEqual(['no-store', '1200']);
  await refused(person.post('/recover', { padding: 'x'.repeat(256 * 1024) }), 413, 'body_too_large');
  expect((await visitor().get('/who')).body).toEqual({ theirs: 401 });

  const iphone = iphoneOf(person);
  await ok(iphone.enrol());
  const signature = await iphone.sign({ order: 7 });
  person.url = url;
  expect(await ok(person.post('/signed', signature))).toMatchObject({ order: 7 });
  expect((await person.post('/signed', signature)).body).toEqual({ theirs: 403 });
  expect((await ok(person.post('/echo', ['x'.repeat(300_000)]))).body[0]).toHaveLength(300_000);
  expect(
    (await ok(visitor().get('/.well-known/apple-app-site-association'))).webcredentials.apps,
  ).toHaveLength(2);
});

test("a hook that calls a signed-in route fails alone, though another request's lookup is waiting", async () => {
  let statuses: number[];
  let ask: () => void;
  const asked = new Promise<void>((resolve) => {
    ask = resolve;
  });
  const { app, signUp } = await startApp({
    store: await sqlStore(),
    async onDelete() {
      ask();
      statuses = [(await who()).statusCode];
    },
  });
  const [leaving, other] = [await signUp('ada'), await signUp('bo')];
  const who = () => app.inject({ url: '/who', headers: other.jar.header });
  const outside = asked.then(who);
  await ok(leaving.delete('/me'));
  expect([...statuses, (await outside).statusCode]).toEqual([500, 200]);
});

test('a hook that goes round its transaction fails and says why, and what it leaves for later works', async () => {
  const logged = [];
  let later: Promise<unknown>;
  const { app, signUp } = await startApp(
    {
      store: await sqlStore(),
      onSignUp({ id }) {
        later = once(app.server, 'request').then(() => app.accounts.findUser(id));
      },
      onDelete: ({ id }) => app.accounts.findUser(id),
    },
    async (app) => app.addHook('onError', async (_request, _reply, { message }) => logged.push(message)),
  );
  const person = await signUp('ada');
  await refused(person.delete('/me'), 500, 'internal_error');
  expect(logged).toEqual([expect.stringContaining('through the transaction that it is given')]);
  expect(await later).toMatchObject({ username: 'ada' });
  await ok(person.get('/who'));
});

test("the app's export cannot replace a part of the account's", async () => {
  const person = await (await startApp({ exportData: () => ({ events: [] }) })).signUp('ada');
  await refused(person.get('/me/export'), 500, 'internal_error');
});

test("the app's rate limit neither lifts that of the account routes, nor is taken for bad input", async () => {
  const lax = await startApp({}, async (app) => {
    await app.register(rateLimit, { global: false, allowList: () => true });
    app.addHook('onRequest', app.rateLimit({ max: 5000 }));
  });
  const inject = () => lax.app.inject('/me/passkeys').then(({ statusCode }) => ({ status: statusCode }));
  expect(countStatuses(await times(1210, inject))).toEqual({ 401: 1200, 429: 10 });

  const strict = (await startApp({}, (app) => app.register(rateLimit, { max: 1 }))).visitor();
  await strict.signInOptions();
  expect(await strict.post('/login/public-key/challenge')).toMatchObject({
    status: 429,
    body: { code: 'rate_limited' },
  });
});

test('preflights, static pages and forms on other sites get through, and gain no sign-in', async () => {
  const root = scratchFolder();
  writeFileSync(join(root, 'index.html'), 'Welcome');
  const { visitor, signUp } = await startApp({}, undefined, async (app) => {
    await app.register(cors, { origin: ORIGIN });
    await app.register(async (pages) => {
      pages.addHook('onRoute', (route) => {
        route.config = { ...route.config, access: 'open' };
      });
      await pages.register(fastifyStatic, { root });
    });
    app.all('/any/*', async () => 'secret');
    const config = { access: 'open', allowsForeignWrites: true };
    app.post('/callback', { config }, async ({ signIn }) => ({ isSignedIn: signIn !== undefined }));
  });
  const preflight = { origin: ORIGIN, 'access-control-request-method': 'POST' };
  const ask = async (path) => (await visitor().raw('OPTIONS', path, undefined, preflight)).status;
  expect([await ask('/login/public-key'), await ask('/any/thing')]).toEqual([204, 401]);
  expect([(await visitor().get('/')).text, (await visitor().get('/who')).status]).toEqual(['Welcome', 401]);
  const person = await signUp('ada');
  const post = (origin) => ok(person.post('/callback', {}, { origin }));
  expect(await post(ORIGIN)).toEqual({ isSignedIn: true });
  expect(await post('https://elsewhere.example')).toEqual({ isSignedIn: false });
});

test("within a prefix of the app's, it warns that no device will find its files", async () => {
  const app = Fastify();
  atEnd(() => app.close());
  const warning = once(process, 'warning');
  const options = { store: memoryStore(), origins: [ORIGIN], ...WITH_IOS_APP };
  await app.register(async (api) => api.register(accountsPlugin, options), { prefix: '/api' });
  expect((await warning)[0].message).toContain('/api/.well-known/apple-app-site-association');
});

test.each([
  [{ signup: 'closed' }, /each member of the options.*but got "signup"/],
  [{ sessionSecret: '' }, /sessionSecret/],
  [{ origins: [] }, /origins to be a list of at least one/],
  [{ store: undefined }, /store to be an AccountStore/],
  [{ origins: undefined }, /origins to be a list/],
  [{ origins: ['example.com'] }, /must look like "https:/],
  [{ signUp: 'invites' }, /signUp/],
  [{ defaultAccess: 'public' }, /defaultAccess/],
  [{ residentKey: 'yes' }, /residentKey/],
  [{ eventRetentionDays: 0 }, /eventRetentionDays/],
])('%j stops the start', (options, message) => expect(startApp(options)).rejects.toThrow(message));
