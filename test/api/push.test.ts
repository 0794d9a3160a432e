import { expect, test } from 'vitest';
import { PushClient, TesseraClient } from '../../src/client/index.ts';
import { storedPushKeys } from '../../src/outbound/push/keys.ts';
import { deleteEndedSubscriptions } from '../../src/outbound/push/stored.ts';
import { PUSH_LIMITS } from '../../src/outbound/push/terms.ts';
import { SoftwareAuthenticator } from '../../src/testing/index.ts';
import { ok, refused } from '../support/caller.ts';
import { setSuspended } from '../support/commands.ts';
import { startPushService } from '../support/push-service.ts';
import { ORIGIN, startSite, uniqueName } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { PATIENTLY, times } from '../support/waiting.ts';
import { untilSent } from '../support/webhooks.ts';

const service = await startPushService();
const site = await startSite({ outboundAllow: [service.host] });
const { pushKey } = await ok(site.visitor().get('/site'));
const [payer, organiser] = await Promise.all([site.signUp('payer'), signUpStaff(site)]);

const statusOf = (caller) => ok(caller.get('/me/push'));
const typesOf = (messages) => messages.map(({ notification }) => notification.type);

const storedFor = (...people) =>
  site.queries
    .selectFrom('outbound_receivers')
    .select('id')
    .where(
      'account_id',
      'in',
      people.map(({ id }) => id),
    )
    .execute();

async function signInAgain(person) {
  const caller = site.elsewhere(person);
  await ok(caller.signIn());
  return caller;
}

test('each device is told what it has chosen, and amounts and notes only if it shows them', async () => {
  const person = await site.signUp();
  const plain = await service.subscribeFor(person);
  const laptop = await signInAgain(person);
  const open = await service.subscribeFor(laptop, { showsDetails: true, language: 'de' });
  const quiet = await service.subscribeFor(await signInAgain(person), { kinds: [] });
  const paid = await ok(payer.pay(person, 12.75, { note: 'Lunch' }));
  await ok(organiser.post(`/admin/members/${person.id}/recovery`));

  const actor = { id: payer.id, username: 'payer', displayName: 'payer' };
  const notification = {
    id: expect.any(Number),
    type: 'payment_received',
    actor,
    transaction: { id: paid.id },
  };
  expect(await plain.messages(2)).toContainEqual({ siteName: 'Tessera', notification });
  const details = { currencySign: '¤', amount: 12.75, note: 'Lunch' };
  expect(await open.messages(2)).toContainEqual({
    siteName: 'Tessera',
    language: 'de',
    notification,
    details,
  });
  expect(typesOf(await quiet.messages(1))).toEqual(['recovery_issued']);

  await ok(laptop.post('/me/push', { subscription: open.subscription, kinds: ['friends'] }));
  expect(await statusOf(laptop)).toMatchObject({
    subscription: { kinds: ['friends'], showsDetails: true, language: 'de' },
    deliveries: [{ type: 'recovery_issued' }, { type: 'payment_received' }],
  });
  const exported = await person.get('/me/export');
  expect(exported.body.pushSubscriptions).toMatchObject(Array(3).fill({ service: service.host }));
  for (const secret of [plain.subscription.endpoint, plain.subscription.keys.auth])
    expect(exported.text).not.toContain(secret);
});

test('a busy service gets the same message again, and one that says it is gone ends the subscription', async () => {
  const person = await site.signUp();
  const callers = [person, await signInAgain(person), await signInAgain(person)];
  const devices = await Promise.all(callers.map((caller) => service.subscribeFor(caller)));
  for (const [place, status] of [429, 404, 410].entries()) devices[place].answers.push(status);
  await ok(payer.pay(person, 1));
  const [first, second] = await devices[0].messages(2);
  expect(second).toEqual(first);
  await expect.poll(() => storedFor(person), PATIENTLY).toHaveLength(1);
  await expect
    .poll(async () => (await statusOf(person)).deliveries, PATIENTLY)
    .toMatchObject([{ status: 'delivered', attempts: 2, statusCode: 201 }]);
  expect(await statusOf(callers[2])).toEqual({ deliveries: [] });
});

const changeSignIns = ({ id }, changes) =>
  site.queries.updateTable('sessions').set(changes).where('user_id', '=', id).execute();

const ENDINGS = {
  'signing out': (person) => ok(person.post('/logout')),
  'signing in anew': (person) => ok(person.signIn()),
  expiry: (person) => changeSignIns(person, { expires_at: 1 }),
  'becoming shared': (person) => changeSignIns(person, { shared: 1 }),
  // A restored database can give the id of a sign-in that has ended to the next one.
  async 'its id going to another person'(person) {
    const [{ id: session_id }] = await site.store.find('sessions', { userId: payer.id });
    const receivers = site.queries.updateTable('outbound_receivers');
    await receivers.set({ session_id }).where('account_id', '=', person.id).execute();
  },
  async recovery(person) {
    const [code] = await person.recoveryCodes();
    const recovering = site.elsewhere(person);
    await ok(recovering.recover(code));
    await ok(recovering.addPasskey());
  },
  async suspension(person) {
    await setSuspended(site, person, true);
    await setSuspended(site, person, false);
  },
  async 'removing its passkey'(person) {
    const [first] = await person.passkeys();
    await ok(person.addPasskey());
    await ok(person.delete(`/me/passkeys/${first.id}`));
  },
};

test('nothing is sent once the sign-in has ended, in whichever way', async () => {
  const ended = await Promise.all(
    Object.entries(ENDINGS).map(async ([way, end]) => {
      const person = await site.signUp();
      const device = await service.subscribeFor(person);
      await end(person);
      await ok(payer.pay(person, 1));
      return { way, person, device };
    }),
  );
  await expect.poll(() => storedFor(...ended.map(({ person }) => person)), PATIENTLY).toEqual([]);
  for (const { way, device } of ended) expect(await device.messages(0), way).toEqual([]);
});

test('a new session secret, which signs everyone out, ends their subscriptions', async () => {
  const outboundAllow = [service.host];
  const before = await startSite({ outboundAllow, sessionSecret: 'a'.repeat(40) });
  const person = await before.signUp();
  const device = await service.subscribeFor(person);
  await before.app.close();
  const { databaseUrl } = before;
  const after = await startSite({ outboundAllow, databaseUrl, sessionSecret: 'b'.repeat(40) });
  await ok((await after.signUp()).pay(person, 1));
  await untilSent(after);
  expect(await device.messages(0)).toEqual([]);
  expect(await after.queries.selectFrom('outbound_receivers').select('id').execute()).toEqual([]);
});

test('a subscription is deleted with its account, or soon after its sign-in', async () => {
  const [staying, leaving, deleted] = await site.signUpMany(3);
  for (const person of [staying, leaving, deleted]) await service.subscribeFor(person);
  await ok(deleted.delete('/me'));
  expect(await storedFor(deleted)).toEqual([]);
  await ok(leaving.post('/logout'));
  await deleteEndedSubscriptions(site.database);
  expect([await storedFor(staying), await storedFor(leaving)]).toMatchObject([[{}], []]);
});

test('a browser has one person, a sign-in one subscription, and a person only so many', async () => {
  const [first, second] = await site.signUpMany(2);
  const { subscription } = await service.subscribeFor(first, { showsDetails: true });
  await ok(second.post('/me/push', { subscription, kinds: ['requests'] }));
  expect(await storedFor(first)).toEqual([]);
  const moved = await service.subscribeFor(second);
  expect(await storedFor(second)).toHaveLength(1);
  expect((await statusOf(second)).subscription).toMatchObject({
    endpoint: moved.subscription.endpoint,
    kinds: ['requests'],
    showsDetails: false,
  });

  const others = [];
  while (others.length < PUSH_LIMITS.perPerson) others.push(await signInAgain(second));
  const devices = await Promise.all(others.map((caller) => service.subscribeFor(caller)));
  expect(await statusOf(second)).toEqual({ deliveries: [] });
  await ok(second.delete('/me/push', { subscription: devices[0].subscription }));
  expect(await storedFor(second)).toHaveLength(PUSH_LIMITS.perPerson - 1);
});

test('a shared computer and bad input are refused, and change nothing', async () => {
  const person = await site.signUp();
  const { subscription } = await service.subscribeFor(person);
  const before = await statusOf(person);
  const { keys } = subscription;
  const offCurve = Buffer.alloc(65, 4).toString('base64url');
  for (const [field, body] of [
    ['subscription.endpoint', { subscription: { keys, endpoint: 'not an address' } }],
    // The test's own service, by a name that the site does not allow.
    [
      'subscription.endpoint',
      { subscription: { keys, endpoint: service.origin.replace('127.0.0.1', 'localhost') } },
    ],
    ['subscription.keys.p256dh', { subscription: { ...subscription, keys: { ...keys, p256dh: offCurve } } }],
    ['subscription.keys.auth', { subscription: { ...subscription, keys: { ...keys, auth: 'short' } } }],
    ['kinds.0', { subscription, kinds: ['gossip'] }],
    ['language', { subscription, language: 'xx' }],
  ])
    await refused(person.post('/me/push', body), 400, 'invalid_field', field);

  const library = site.elsewhere(person);
  await ok(library.finish(library.device.authenticate(await library.signInOptions({ shared: true }))));
  await refused(library.post('/me/push', { subscription }), 403, 'not_allowed');
  expect(await statusOf(person)).toEqual(before);
});

test('the typed client subscribes, sends a test and unsubscribes', async () => {
  const tessera = new TesseraClient({ baseUrl: site.url });
  const passkey = new SoftwareAuthenticator({ origin: ORIGIN });
  await tessera.finishCeremony(passkey.register(await tessera.beginSignUp({ username: uniqueName() })));
  const push = new PushClient(tessera);
  const device = service.subscribe(pushKey);
  await push.subscribe({ subscription: device.subscription, language: 'ja' });
  await push.sendTest();
  expect(await device.messages(1)).toEqual([{ siteName: 'Tessera', language: 'ja' }]);
  await push.unsubscribe();
  expect(await push.getStatus()).toEqual({ deliveries: [] });
  await expect(push.sendTest()).rejects.toMatchObject({ code: 'not_subscribed' });
});

test('the keys are kept, and servers that make them at once get the same', async () => {
  expect((await storedPushKeys(site.store)).publicKey).toBe(pushKey);
  await site.store.delete('settings', { name: 'push_keys' });
  const made = await times(4, () => storedPushKeys(site.store));
  expect(made).toEqual(Array(4).fill(await storedPushKeys(site.store)));
});
