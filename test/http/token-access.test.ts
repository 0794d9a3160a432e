// Which routes a token of each scope reaches. `test/api/tokens.test.ts` has what it can do there.
import { expect, test } from 'vitest';
import { TesseraClient, TokensClient } from '../../src/client/index.ts';
import { ok, refused } from '../support/caller.ts';
import { iphoneOf, WITH_IOS_APP } from '../support/iphone.ts';
import { operationsOf } from '../support/openapi.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { botOf } from '../support/tokens.ts';
import { PATIENTLY } from '../support/waiting.ts';

const site = await startSite({ ...WITH_IOS_APP, appAttestRule: 'enrolled', publicProfiles: false });

const reading = (...paths: string[]) => paths.map((path) => `GET ${path}`);
const EITHER = ['POST /transactions', 'PUT /transactions/{id}', 'PUT /transaction/{id}', 'PUT /orders/{id}'];

/** Every other route of the API must refuse the scope. */
const REACH = {
  read: [
    ...reading('/me', '/me/friend-requests', '/me/blocked', '/me/accounts'),
    ...reading('/me/movements', '/me/balance-history', '/me/statement'),
    ...reading('/me/notifications', '/me/notifications/stream'),
    ...reading('/profiles', '/profiles/{userID}', '/profiles/{userID}/friends'),
    ...reading('/transactions', '/transactions/outstanding', '/transactions/ended', '/transactions/outcome'),
    ...reading('/transactions/{id}', '/transaction/{id}', '/splits', '/splits/{id}'),
    ...['refunds', 'receipt', 'likes', 'comments'].map((part) => `GET /transactions/{id}/${part}`),
    ...reading(
      '/accounts/{id}',
      '/accounts/{id}/members',
      '/items',
      '/items/{id}',
      '/orders',
      '/orders/{id}',
    ),
    ...['', '/outcome', '/{id}', '/{id}/runs'].map((part) => `GET /standing-orders${part}`),
  ],
  request: [
    ...EITHER,
    ...['POST /transactions/split', 'POST /splits/{id}/remind', 'POST /transactions/{id}/remind'],
    ...['PUT /standing-orders/{id}', 'POST /me/notifications/read'],
  ],
  pay: [...EITHER, 'POST /transactions/{id}/refund', 'POST /items/{id}/buy'],
  grant: ['POST /admin/grants', 'GET /admin/operations/outcome'],
};

// These are the same for everyone, and look at no caller.
const isAnonymous = ({ name }) => /^GET \/(healthz|readyz|\.well-known)/.test(name);

test.each(Object.entries(REACH))(
  'a token with %s reaches only its routes, as documented',
  async (scope, routes) => {
    const owner = await signUpStaff(site);
    // The cookie is an organiser's with a recent check, and must add nothing.
    const bot = Object.assign(await botOf(owner, [scope]), { jar: owner.jar });
    const operations = (await operationsOf(site)).filter((operation) => !isAnonymous(operation));
    const reached = [];
    for (const { name } of operations) {
      const [method, path] = name.split(' ');
      const { status, body } = await bot.send(method, path.replace(/{\w+}/g, '999999'));
      if (body?.code === 'not_allowed' && body.error.includes('token')) expect(status, name).toBe(403);
      else {
        expect(status !== 401 && status < 500, name).toBe(true);
        reached.push(name);
      }
    }
    expect(reached.sort()).toEqual(routes.toSorted());
    const documented = operations.filter(({ security }) =>
      security.some(({ token }) => token?.[0] === scope),
    );
    expect(documented.map(({ name }) => name).sort()).toEqual(reached);
  },
);

test("a wrong token is refused beside a good cookie, and a proxy's own header is ignored", async () => {
  const owner = await site.signUp();
  const send = (authorization: string) => owner.send('GET', '/me', undefined, { authorization });
  await refused(send(`Bearer tessera_${'a'.repeat(43)}`), 401, 'not_signed_in');
  await refused(send('bearer tessera_short'), 401, 'not_signed_in');
  await ok(send('Bearer of.the.proxy'));
  await ok(send('Basic dGVzdDp0ZXN0'));
});

test('a token cannot pay where the iOS app must', async () => {
  const [owner, payee] = await site.signUpMany(2);
  const bot = await botOf(owner, ['pay']);
  await ok(bot.pay(payee, 1));
  await ok(iphoneOf(owner).enrol());
  await refused(bot.pay(payee, 1), 403, 'app_attest_required', 'appAttestAssertion');
});

test("a token's calls count against its owner's rate limit", async () => {
  const owner = await (await startSite({ rateLimit: true })).signUp();
  const bot = await botOf(owner, ['read']);
  const leftTo = async (caller) => Number((await caller.get('/me')).headers.get('x-ratelimit-remaining'));
  const before = await leftTo(owner);
  expect(await leftTo(bot)).toBe(before - 1);
});

test('the typed client makes a token, watches and pays with it, and learns that it has ended', async () => {
  const [owner, asker] = await site.signUpMany(2);
  const withCookie = (url, init) =>
    fetch(url, { ...init, headers: { ...init.headers, ...owner.jar.header } });
  const tokens = new TokensClient(new TesseraClient({ baseUrl: site.url, fetch: withCookie }));
  const { id, token } = await tokens.createToken({ name: 'Bot', scopes: ['read', 'pay'], dailyLimit: 5 });
  const bot = new TesseraClient({ baseUrl: site.url, token });
  expect(await bot.isSignedIn()).toBe(true);
  const heard = [];
  bot.watchNotifications({
    lastNotificationID: 0,
    onNotification: (notification) => heard.push(notification),
    onError: (error) => heard.push(error),
    onSignedOut: () => heard.push('ended'),
  });
  await ok(asker.request(owner, 2));
  await expect
    .poll(() => heard, PATIENTLY)
    .toMatchObject([{ type: 'request_received', transaction: { amount: 2 } }]);
  await bot.answerRequest(heard[0].transaction.id, { action: 'approve' });
  expect((await tokens.listTokens()).tokens).toMatchObject([{ id, limitLeft: 3 }]);
  await tokens.revokeToken(id);
  await expect.poll(() => heard.at(-1), PATIENTLY).toBe('ended');
  expect(await bot.isSignedIn()).toBe(false);
});

test("a program's own route at the path of tokens or webhooks wins, and the others stay", async () => {
  const paths = ['/me/tokens', '/me/webhooks'];
  const own = await startSite({}, (app) => {
    for (const path of paths) app.get(path, async () => ({ isOwn: true }));
  });
  const owner = await own.signUp();
  for (const path of paths) expect(await ok(owner.get(path))).toEqual({ isOwn: true });
  await (await botOf(owner, ['read'])).me();
});
