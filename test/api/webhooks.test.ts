// Every webhook here names a listener of this file, on loopback.
import { Webhook } from 'standardwebhooks';
import { expect, test } from 'vitest';
import { DAY_SECONDS, nowSeconds } from '../../src/base/time.ts';
import { TesseraClient, WEBHOOK_LIMITS, WebhooksClient } from '../../src/client/index.ts';
import { newDelivery } from '../../src/notifications/outbox.ts';
import { CALLS_AT_ONCE } from '../../src/outbound/dispatch/slots.ts';
import { pruneOutbox } from '../../src/outbound/pruning.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { addMember, openAccount, removeMember, setMember } from '../support/shared-accounts.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { outlineOf } from '../support/statements.ts';
import { times } from '../support/waiting.ts';
import { addWebhook, eventually, isSignedWith, startReceiver, untilSent } from '../support/webhooks.ts';

const OPTIONS = { webhooks: 'all', outboundAllow: ['127.0.0.1'] };
const site = await startSite(OPTIONS);
const organiser = await signUpStaff(site);

const until = (read, expected) => eventually(async () => expect(await read()).toMatchObject(expected));
const bodiesOf = ({ calls }) => calls.map(({ body }) => JSON.parse(body));
const logOf = async (owner, { id }) => (await ok(owner.get(`/me/webhooks/${id}/deliveries`))).deliveries;
const idsOf = async (owner) => (await ok(owner.get('/me/webhooks'))).webhooks.map(({ id }) => id);
const change = (person, changes) => ok(organiser.patch(`/admin/members/${person.id}`, changes));
const deliveriesOf = ({ id }, { queries } = site) =>
  queries.selectFrom('outbound_deliveries').selectAll().where('receiver_id', '=', id).orderBy('id').execute();

async function hooked(answer?, at = site) {
  const [[owner, payer], receiver] = await Promise.all([at.signUpMany(2), startReceiver(answer)]);
  return { owner, payer, receiver, webhook: await addWebhook(owner, `${receiver.url}/hook?key=1`) };
}

test('a notification arrives as the API shows it, signed, and is logged and exported', async () => {
  const { owner, payer, receiver, webhook } = await hooked();
  await ok(payer.pay(owner, 2.5, { note: 'Tea ☕' }));
  await refused(payer.pay(owner, 9000), 400, 'insufficient_funds', 'amount');
  await ok(owner.pay(payer, 1));
  await ok(organiser.post('/admin/grants', { userIDs: [payer.id, owner.id], amount: 1, note: 'Prize' }));
  await ok(payer.relate(owner, 'friend'));
  await untilSent(site);

  const verified = receiver.calls.map(({ body, headers }) =>
    new Webhook(webhook.secret).verify(body, headers),
  );
  expect(verified.sort((one, other) => other.data.id - one.data.id)).toEqual(
    (await owner.notifications()).map((data) => ({
      type: data.type,
      timestamp: new Date(data.dateCreated * 1000).toISOString(),
      data,
    })),
  );
  const [first] = receiver.calls;
  expect(first).toMatchObject({ path: '/hook?key=1', headers: { 'content-type': 'application/json' } });
  const log = await logOf(owner, webhook);
  const delivered = { status: 'delivered', attempts: 1, statusCode: 204, dateNextAttempt: null };
  expect(log).toMatchObject(
    ['friend_request', 'grant_received', 'payment_received'].map((type) => ({ type, ...delivered })),
  );
  expect(log.map(({ messageID }) => messageID)).toContain(first.headers['webhook-id']);
  expect((await owner.events())[0]).toMatchObject({ type: 'webhook_added', subjectName: receiver.host });

  const exported = await ok(owner.get('/me/export'));
  expect(exported).toMatchObject({ webhooks: [{ url: webhook.url }], webhookDeliveries: log.toReversed() });
  const stored = await site.queries.selectFrom('outbound_receivers').selectAll().execute();
  expect(JSON.stringify([exported, stored])).not.toContain(webhook.secret.slice(6, 30));

  await ok(owner.delete('/me'));
  expect(await deliveriesOf(webhook)).toEqual([]);
  expect(await site.queries.selectFrom('outbound_receivers').selectAll().execute()).toEqual([]);
  const events = await site.store.find('securityEvents', { userId: owner.id });
  expect(JSON.stringify(events)).not.toContain(receiver.host);
});

test('a retry has the same id and shows what is true by then, and nothing that was withdrawn', async () => {
  passSeconds(0);
  const { owner, payer, receiver, webhook } = await hooked(() => 500);
  const asked = await ok(payer.request(owner, 3));
  await ok(payer.relate(owner, 'friend'));
  await until(
    () => logOf(owner, webhook),
    Array(2).fill({ status: 'pending', failure: 'refused', statusCode: 500 }),
  );
  const firstIds = receiver.calls.splice(0).map(({ headers }) => headers['webhook-id']);
  await ok(payer.relate(owner, 'none'));
  await ok(owner.answer(asked, 'deny'));
  receiver.answer = () => 200;
  const now = passSeconds(5);
  await untilSent(site);

  expect(bodiesOf(receiver)).toMatchObject([{ data: { transaction: { id: asked.id, status: 'denied' } } }]);
  const [retry] = receiver.calls;
  expect(firstIds).toContain(retry.headers['webhook-id']);
  expect([Number(retry.headers['webhook-timestamp']), isSignedWith(webhook.secret, retry)]).toEqual([
    now,
    true,
  ]);
  expect(await logOf(owner, webhook)).toMatchObject([{ status: 'delivered', attempts: 2 }]);
});

test('a silent receiver delays no other, and what a lost call was for is sent again', async () => {
  passSeconds(0);
  const { owner, payer, receiver: silent, webhook } = await hooked(() => undefined);
  const quick = await startReceiver();
  await addWebhook(owner, quick.url);
  const count = CALLS_AT_ONCE.receiver + 2;
  await times(count, () => ok(payer.pay(owner, 1)));
  await until(() => [quick.calls.length, silent.calls.length], [count, CALLS_AT_ONCE.receiver]);

  // The leases run out, and another server takes over. The first one's late failures must not undo that.
  const stuck = silent.calls.splice(0);
  silent.answer = () => 204;
  passSeconds(16);
  const other = await startSite({ ...OPTIONS, databaseUrl: site.databaseUrl });
  await untilSent(site);
  await other.app.close();
  for (const { response } of stuck) response.writeHead(500).end();
  await ok(owner.post(`/me/webhooks/${webhook.id}/test`));
  await untilSent(site);
  expect(await logOf(owner, webhook)).toMatchObject(Array(count + 1).fill({ status: 'delivered' }));
});

/** Stores tests, which are tried once, in the order in which they are due. */
function storeDue(receiverIds: number[]) {
  const cause = { id: null, type: 'test', created_at: nowSeconds() };
  const rows = receiverIds.map((id) => newDelivery(id, cause));
  return site.database.transaction(({ insertRows }) => insertRows('outbound_deliveries', rows));
}

test('the backlog of a receiver that fails at once delays no other', async () => {
  const { owner, payer, receiver: failing, webhook } = await hooked(() => 500);
  const other = await addWebhook(payer, `${failing.url}/other`);
  await storeDue([...Array(200).fill(webhook.id), other.id]);
  const placeOfOther = () => failing.calls.findIndex(({ path }) => path === '/other');
  await eventually(() => expect(placeOfOther()).not.toBe(-1));
  await ok(owner.delete(`/me/webhooks/${webhook.id}`));
  expect(placeOfOther()).toBeLessThan(100);
});

test('a delivery that was added while its receiver was removed does not stay due', async () => {
  const { owner, webhook } = await hooked();
  await ok(owner.delete(`/me/webhooks/${webhook.id}`));
  await storeDue([webhook.id]);
  await pruneOutbox(site.database);
  expect(await deliveriesOf(webhook)).toEqual([]);
});

test('the typed client sends a test, which is tried once, and the log tells nothing of an answer', async () => {
  const [owner, receiver] = await Promise.all([site.signUp(), startReceiver(() => undefined)]);
  const withCookie = (url, init) =>
    fetch(url, { ...init, headers: { ...init.headers, ...owner.jar.header } });
  const client = new WebhooksClient(new TesseraClient({ baseUrl: site.url, fetch: withCookie }));
  const { secret, ...webhook } = await client.createWebhook({ url: receiver.url });
  const sent = await client.testWebhook(webhook.id);
  expect((await client.testWebhook(webhook.id)).id).toBe(sent.id);
  await until(() => bodiesOf(receiver), [{ type: 'test', data: {} }]);
  expect(isSignedWith(secret, receiver.calls[0])).toBe(true);
  receiver.calls[0].response.socket.end('SSH-2.0-internal\r\n');
  await untilSent(site);
  const failed = { status: 'failed', failure: 'unreachable', attempts: 1, dateNextAttempt: null };
  expect((await client.listWebhookDeliveries(webhook.id)).deliveries).toEqual([
    { ...sent, ...failed, dateLastAttempt: expect.any(Number) },
  ]);

  for (const url of ['', 'nonsense', `ftp://${receiver.host}`, `http://me:pw@${receiver.host}`])
    await refused(owner.post('/me/webhooks', { url }), 400, 'invalid_field', 'url');
  expect(await client.listWebhooks()).toMatchObject({ webhooks: [webhook], allowed: true });
  await times(WEBHOOK_LIMITS.perAccount - 1, () => addWebhook(owner, receiver.url));
  await refused(owner.post('/me/webhooks', { url: receiver.url }), 409, 'too_many_webhooks');
  await client.deleteWebhook(webhook.id);
  expect(await idsOf(owner)).not.toContain(webhook.id);
});

test('a recovery, a suspension and a 410 each end a webhook, and payments then cost no more', async () => {
  const [recovered, suspended, gone] = await Promise.all([hooked(), hooked(), hooked(() => 410)]);
  await ok(gone.payer.pay(gone.owner, 1));
  const recovering = site.elsewhere(recovered.owner);
  await ok(recovering.recover((await recovered.owner.recoveryCodes())[0]));
  await ok(recovering.addPasskey());
  await change(suspended.owner, { suspended: true });
  await change(suspended.owner, { suspended: false });
  await ok(suspended.owner.signIn());
  await untilSent(site);
  const owners = { account_recovered: recovering, account_suspended: suspended.owner, gone: gone.owner };
  for (const [reason, owner] of Object.entries(owners)) {
    expect(await idsOf(owner)).toEqual([]);
    expect(await owner.events()).toContainEqual(expect.objectContaining({ type: 'webhook_removed', reason }));
  }
  await ok(gone.payer.pay(gone.owner, 1));
  expect((await outlineOf(() => ok(gone.payer.pay(gone.owner, 1)))).join()).not.toContain('outbound');
});

test("a shared account's webhook gets its notifications for as long as its maker is an owner", async () => {
  const [founder, ...makers] = await site.signUpMany(5);
  const [cafe, receiver] = await Promise.all([openAccount(founder), startReceiver()]);
  for (const maker of makers) await addWebhook(await addMember(founder, cafe, maker, 'owner'), receiver.url);
  const kept = await addWebhook(cafe, `${receiver.url}/kept`);
  const [demoted, removed, leaving, deleted] = makers;
  await ok(setMember(founder, cafe, demoted, 'spender'));
  await ok(removeMember(founder, cafe, removed));
  await ok(removeMember(leaving, cafe, leaving));
  await ok(deleted.delete('/me'));
  expect([await idsOf(cafe), await idsOf(founder)]).toEqual([[kept.id], []]);
  await ok(demoted.pay(founder, 1));
  await ok(demoted.pay(cafe, 2));
  await untilSent(site);
  expect(receiver.calls).toMatchObject([{ path: '/kept' }]);
  expect(bodiesOf(receiver)).toMatchObject([{ data: { transaction: { amount: 2, balance: 2 } } }]);
});

test('the last retry gives up, and the outbox keeps only the newest rows, for a month', async () => {
  passSeconds(0);
  const { owner, payer, webhook } = await hooked(() => 503);
  await times(6, () => ok(payer.pay(owner, 1)));
  await until(() => deliveriesOf(webhook), Array(6).fill({ failure: 'refused' }));
  const ids = (await deliveriesOf(webhook)).map(({ id }) => id);
  const lastRetry = site.queries.updateTable('outbound_deliveries').set({ attempts: 14, due_at: 0 });
  await site.database.retrying(() => lastRetry.where('id', 'in', ids.slice(3)).execute());
  const statuses = async () => (await logOf(owner, webhook)).map(({ status }) => status);
  await until(statuses, [...Array(3).fill('failed'), ...Array(3).fill('pending')]);

  await pruneOutbox(site.database, undefined, { finished: 1, waiting: { webhook: 2, push: 1 } });
  expect((await deliveriesOf(webhook)).map(({ id }) => id)).toEqual([ids[1], ids[2], ids[5]]);
  passSeconds(31 * DAY_SECONDS);
  await pruneOutbox(site.database);
  expect(await deliveriesOf(webhook)).toEqual([]);
});

test('a server stops amid a call, and the next one follows its own settings', async () => {
  const first = await startSite({ ...OPTIONS, sessionSecret: 'a'.repeat(40) });
  const { owner, payer, receiver, webhook } = await hooked(() => undefined, first);
  await ok(payer.pay(owner, 1));
  await eventually(() => expect(receiver.calls).toHaveLength(1));
  await first.app.close();
  expect(await deliveriesOf(webhook, first)).toMatchObject([{ attempts: 0, due_at: expect.any(Number) }]);

  /** Gives what became of the delivery on a server with these options, which `look` can call. */
  async function failureUnder(options, look = async (_next) => {}) {
    await first.queries.updateTable('outbound_deliveries').set({ due_at: 0, failure: null }).execute();
    const next = await startSite({
      databaseUrl: first.databaseUrl,
      sessionSecret: 'a'.repeat(40),
      ...options,
    });
    await until(() => deliveriesOf(webhook, first), [{ failure: expect.any(String) }]);
    await look(next);
    await next.app.close();
    return (await deliveriesOf(webhook, first))[0].failure;
  }
  const adding = (caller) => caller.post('/me/webhooks', { url: receiver.url });
  const byDefault = await failureUnder({}, async (next) => {
    const member = next.admit(owner);
    expect((await ok(member.get('/site'))).webhooks).toBe('organisers');
    expect(await ok(member.get('/me/webhooks'))).toMatchObject({
      allowed: false,
      webhooks: [{ id: webhook.id }],
    });
    await refused(adding(member), 403, 'not_allowed');
    await refused(member.post(`/me/webhooks/${webhook.id}/test`), 403, 'not_allowed');
    await refused(adding(await signUpStaff(next)), 400, 'invalid_field', 'url');
  });
  expect(byDefault).toBe('not_allowed');
  const whenOff = await failureUnder({ ...OPTIONS, webhooks: 'off' }, async (next) => {
    await refused(adding(await signUpStaff(next)), 403, 'not_allowed');
  });
  expect(whenOff).toBe('not_allowed');
  expect(await failureUnder({ webhooks: 'all' })).toBe('unreachable');
  expect(await failureUnder({ ...OPTIONS, sessionSecret: 'b'.repeat(40) })).toBe('secret_changed');
  expect(receiver.calls).toHaveLength(1);
});
