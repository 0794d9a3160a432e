import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { freePort } from '../../scripts/free-port.ts';
import { AdminClient, StandingOrdersClient, TesseraClient, TesseraError } from '../../src/client/index.ts';
import { buildApp, verifyReceipt } from '../../src/server/index.ts';
import { SoftwareAuthenticator } from '../../src/testing/index.ts';
import { ok } from '../support/caller.ts';
import { setRole } from '../support/commands.ts';
import { atEnd } from '../support/scratch.ts';
import { ORIGIN, startSite } from '../support/site.ts';
import { daily, runDueOrders } from '../support/standing-orders.ts';
import { PATIENTLY } from '../support/waiting.ts';

const site = await startSite({ currencyName: 'shells', currencySign: '🐚' }, (app) =>
  app.get('/proxy/me', (_request, reply) => reply.code(502).send('<h1>Bad gateway</h1>')),
);

async function join(username, options = {}) {
  const client = new TesseraClient({ baseUrl: `${site.url}/`, ...options });
  const device = new SoftwareAuthenticator({ origin: ORIGIN });
  await client.finishCeremony(device.register(await client.beginSignUp({ username })));
  return { client, device, id: (await client.getMe()).id };
}

test('every call works, and each client keeps its own sign-in', async () => {
  const [ada, bo] = [await join('ada'), await join('bo')];
  expect(await ada.client.getSite()).toEqual({
    name: 'Tessera',
    oversight: false,
    sharedDevices: false,
    sharedAccounts: true,
    shop: true,
    webhooks: 'organisers',
    defaultLanguage: 'en',
    pushKey: expect.stringMatching(/^B[\w-]{86}$/),
    currency: { name: 'shells', sign: '🐚' },
    origins: [ORIGIN],
    rpId: 'localhost',
    signUp: 'open',
    attachment: null,
    userVerification: 'required',
    unsignedDailyLimit: null,
    signedIn: true,
    recovering: false,
    hasAccounts: true,
    hasOrganiser: false,
    demo: false,
  });
  expect(await bo.client.updateSettings({ unsignedDailyLimit: 400 })).toEqual(await bo.client.getSettings());
  await bo.client.updateMe({ firstName: 'Bo & Co' });
  expect(await ada.client.searchProfiles({ query: 'bo & c' })).toMatchObject([{ id: bo.id }]);

  await ada.client.setRelationship(bo.id, 'friend');
  expect((await bo.client.listFriendRequests()).people).toMatchObject([{ id: ada.id }]);
  await bo.client.setRelationship(ada.id, 'friend');
  expect((await ada.client.getProfile(bo.id)).relationship).toBe('friend');
  expect((await ada.client.listFriends(ada.id)).friends).toMatchObject([{ id: bo.id }]);

  const { id } = await ada.client.createTransaction({
    targetID: bo.id,
    amount: 3,
    note: 'Tea',
    action: 'request',
  });
  expect((await bo.client.listOutstanding()).data).toMatchObject([{ id }]);
  expect((await bo.client.answerRequest(id, { action: 'approve' })).balance).toBe(497);
  expect((await ada.client.readFeed({ feed: 'betweenUs', partyID: bo.id })).data).toEqual([
    await ada.client.getTransaction(id),
  ]);

  await ada.client.signOut();
  expect([await ada.client.isSignedIn(), await bo.client.isSignedIn()]).toEqual([false, true]);
  await ada.client.finishCeremony(ada.device.authenticate(await ada.client.beginSignIn()));
  expect((await ada.client.getMe()).balance).toBe(503);
});

test('so does every signed and social call', async () => {
  const [{ client: cy, device, id: cyID }, { client: di, id: diID }] = [await join('cy'), await join('di')];
  const payment = { targetID: diID, amount: '0.10', note: 'Tea', audience: 'public' };
  const assertion = device.authenticate(await cy.beginSigning(payment));
  const { id, keyFingerprint: key } = await cy.createTransaction({ ...payment, assertion });
  expect((await verifyReceipt(await di.getReceipt(id), { key })).statement.amount).toBe(0.1);

  expect([
    (await di.like(id)).liked,
    (await cy.listLikes(id)).people[0].id,
    (await di.unlike(id)).liked,
  ]).toEqual([true, diID, false]);
  const comment = await di.addComment(id, 'Thanks');
  expect((await cy.listComments(id)).comments).toEqual([comment]);
  await cy.deleteComment(id, comment.id);
  expect(await cy.narrowTransaction(id, 'friends')).toMatchObject({ audience: 'friends', commentsCount: 0 });
  expect(await di.narrowAllTransactions('private')).toBe(1);

  const bill = { amount: 3, note: 'Cake', shares: [{ targetID: cyID }, { targetID: diID }] };
  const [request] = (await di.splitBill(bill, { idempotencyKey: 'cake' })).transactions;
  await di.remind(request.id);
  const approval = {
    action: 'approve',
    assertion: device.authenticate(await cy.beginSigning({ request })),
  };
  for (const _again of [1, 2])
    expect((await cy.answerRequest(request.id, approval, { idempotencyKey: 'yes' })).balance).toBe(498.4);
  expect([(await cy.listNotifications()).unreadCount, await cy.markNotificationsRead()]).toEqual([2, 0]);
  expect(await cy.getStatement({ separator: 'semicolon' })).toMatch(/^Date;.*Cake;-1,50;498,40/s);
  expect((await cy.listMovements({ limit: 1 })).movements).toMatchObject([
    { note: 'Cake', amount: -1.5, balance: 498.4 },
  ]);
  await cy.blockOtherParty(id);
  expect((await cy.listBlocked()).people).toMatchObject([{ id: diID }]);
});

test('and so do the calls for refunds and kept splits', async () => {
  const [{ client: payer, id: payerID }, { client: payee }] = [await join('payer'), await join('payee')];
  const { id } = await payee.splitBill({ amount: 3, note: 'Cake', shares: [{ targetID: payerID }] });
  const { split, reminded } = await payee.remindOfSplit(id);
  expect([await payee.getSplit(id), (await payee.listSplits()).splits, reminded]).toEqual([
    split,
    [split],
    1,
  ]);
  const request = await payer.answerRequest(split.transactions[0].id, { action: 'approve' });
  for (const _again of [1, 2]) await payee.refund(request.id, { amount: 1 }, { idempotencyKey: 'once' });
  await payee.refund(request.id);
  expect((await payer.listRefunds(request.id)).data).toMatchObject([{ amount: 2 }, { amount: 1 }]);
});

test('options for signing something else are not handed out', async () => {
  let [editWish, editOptions] = [{}, {}];
  async function meddle(url, init) {
    if (!url.endsWith('/transactions/challenge')) return fetch(url, init);
    const answer = await fetch(url, {
      ...init,
      body: JSON.stringify({ ...JSON.parse(init.body), ...editWish }),
    });
    return Response.json({ ...(await answer.json()), ...editOptions });
  }
  const { client, id } = await join('wary', { fetch: meddle });
  const [payee, thief] = await site.signUpMany(2);
  const payment = { targetID: payee.id, amount: 1, note: 'n' };
  const asked = await ok(payee.request({ id }, 1, { audience: 'public' }));
  const approval = { request: asked, audience: 'friends' };
  for (const [wish, ...edits] of [
    [payment, { amount: 100 }, {}],
    [payment, { targetID: thief.id }, {}],
    [payment, { note: 'm' }, {}],
    [payment, { audience: 'public' }, {}],
    [payment, {}, { challenge: (await client.beginSignIn()).challenge }],
    [approval, { audience: 'public' }, {}],
    ...[{ amount: 0.5 }, { note: 'Other' }, { actor: thief }, { audience: 'private' }].map((shown) => [
      { request: { ...asked, ...shown } },
      {},
      {},
    ]),
    [approval, { transactionID: (await ok(thief.request({ id }, 1))).id }, {}],
  ]) {
    [editWish, editOptions] = edits;
    await expect(client.beginSigning(wish)).rejects.toMatchObject({
      code: 'unexpected_statement',
      isOutcomeUnknown: false,
    });
  }
});

test("so does every call about standing orders, a member's and an organiser's", async () => {
  const [payer, payee] = [await join('tenant'), await join('landlord')];
  await setRole(site, payee, 'organiser');
  const [orders, admin] = [new StandingOrdersClient(payer.client), new AdminClient(payee.client)];
  const terms = { amount: 8, note: 'Rent', schedule: daily(0, { count: null, until: 4_000_000_000 }) };
  const rent = { ...terms, targetID: payee.id };
  const assertion = payer.device.authenticate(await orders.beginSigning(rent));
  const key = { idempotencyKey: 'rent' };
  const { id } = await orders.createStandingOrder({ ...rent, assertion }, key);
  const wages = await admin.createStandingOrder({ ...terms, action: 'grant', userIDs: [payer.id] }, key);
  await runDueOrders(site);

  const order = await orders.changeStandingOrder(id, { action: 'pause' });
  expect(order).toMatchObject({ status: 'paused', keyFingerprint: expect.any(String) });
  expect([await orders.getStandingOrder(id), await orders.findOutcome('rent')]).toEqual([order, order]);
  expect((await orders.listStandingOrders({ status: 'live' })).standingOrders).toEqual([order]);
  expect((await orders.listRuns(id)).runs).toMatchObject([{ outcome: 'made' }]);

  const ended = await admin.changeStandingOrder(wages.id, { action: 'cancel' });
  expect([await admin.getStandingOrder(wages.id), await admin.findStandingOrderOutcome('rent')]).toEqual([
    ended,
    ended,
  ]);
  expect((await admin.listStandingOrders()).standingOrders).toMatchObject([{ status: 'cancelled' }]);
  expect((await admin.listStandingOrderRuns(wages.id)).runs).toMatchObject([{ outcome: 'made' }]);
});

test('a watch outlasts a restart, misses nothing, and ends with the sign-in', async () => {
  const port = await freePort();
  const serve = async () => {
    const app = await buildApp({ databaseUrl: site.databaseUrl, origins: [ORIGIN], logLevel: 'error' });
    atEnd(() => app.close());
    await app.listen({ host: '127.0.0.1', port });
    return app;
  };
  const first = await serve();
  const { client, id } = await join('watcher', { baseUrl: `http://127.0.0.1:${port}` });
  const payer = await site.signUp();
  const heard = [];
  let balance: number;
  atEnd(
    client.watchNotifications({
      lastNotificationID: null,
      onNotification: ({ transaction }) => heard.push(transaction.note),
      onStatus(status) {
        balance = status.balance;
      },
      onSignedOut: () => heard.push('signed out'),
    }),
  );
  await expect.poll(() => balance, PATIENTLY).toBe(500);
  await first.close();
  await ok(payer.pay({ id }, 1, { note: 'While away' }));
  await serve();
  await expect.poll(() => balance, PATIENTLY).toBe(501);
  await client.signOut();
  await expect.poll(() => heard, PATIENTLY).toEqual(['While away', 'signed out']);

  client.watchNotifications({ onSignedOut: () => heard.push('never in') });
  await expect.poll(() => heard.at(-1), PATIENTLY).toBe('never in');
});

test('a watch that cannot work says so', async () => {
  const errors = [];
  const client = new TesseraClient();
  expect(() => client.watchNotifications({ lastNotificationID: -1 })).toThrow('must be an id');
  const stop = client.watchNotifications({ onError: ({ code }) => errors.push(code) });
  await expect.poll(() => errors, PATIENTLY).toContain('network_error');
  stop();
});

test("its declarations, and those of receipts, compile without Node's", () => {
  const options = ['--ignoreConfig', '--noEmit', '--strict', '--module', 'nodenext', '--types', ''];
  const files = ['client', 'receipts'].map((name) => `dist/${name}/index.d.ts`);
  const { status, stdout } = spawnSync('node_modules/.bin/tsc', [...options, ...files], { encoding: 'utf8' });
  expect({ status, stdout }).toEqual({ status: 0, stdout: '' });
});

test('a refusal keeps its status, code and field', async () => {
  const error = await new TesseraClient({ baseUrl: site.url })
    .beginSignUp({ username: '!' })
    .catch((error) => error);
  expect(error).toBeInstanceOf(TesseraError);
  expect(error).toMatchObject({
    status: 400,
    code: 'invalid_field',
    field: 'username',
    isOutcomeUnknown: false,
  });
});

test('no answer, or one from a proxy, leaves the outcome unknown', async () => {
  await expect(
    new TesseraClient({ baseUrl: `http://127.0.0.1:${await freePort()}` }).getMe(),
  ).rejects.toMatchObject({
    code: 'network_error',
    isOutcomeUnknown: true,
  });
  await expect(new TesseraClient({ baseUrl: `${site.url}/proxy` }).getMe()).rejects.toMatchObject({
    status: 502,
    code: 'unexpected_response',
    isOutcomeUnknown: true,
  });
});
