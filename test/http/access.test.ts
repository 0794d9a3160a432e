import { expect, test } from 'vitest';
import { ok } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { setRole } from '../support/commands.ts';
import { iphoneOf, WITH_IOS_APP } from '../support/iphone.ts';
import { operationsOf } from '../support/openapi.ts';
import { startPushService } from '../support/push-service.ts';
import { addMember, openAccount } from '../support/shared-accounts.ts';
import { buy, listItem } from '../support/shop.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { isAboutRoles, signUpStaff } from '../support/staff.ts';
import { daily, makeOrder } from '../support/standing-orders.ts';
import { createStudy, joinAndSignUp } from '../support/studies.ts';
import { botOf } from '../support/tokens.ts';
import { addWebhook, startReceiver } from '../support/webhooks.ts';

const receiver = await startReceiver();
const pushService = await startPushService();
const site = await startSite({
  webhooks: 'all',
  outboundAllow: [receiver.host, pushService.host],
  ...WITH_IOS_APP,
  androidApps: [{ packageName: 'com.example.pay', fingerprints: ['ab'.repeat(32)] }],
  relatedOrigins: ['https://example.org'],
  publicProfiles: false,
});

const { pushKey } = await ok(site.visitor().get('/site'));
const newSubscription = () => pushService.subscribe(pushKey).subscription;

// So that no other organiser is the last, and so has to stay.
const study = await createStudy(await signUpStaff(site));

const [OUT, RECOVERY, STALE] = ['401 not_signed_in', '403 recovery_only', '403 reauthentication_required'];

// What each gets: someone signed out, another user, the owner's recovery-only sign-in, the owner after 5 minutes.
// Here a moderator, an organiser and a former organiser get what another user does. `staff-access.test.ts` has the console,
// and `token-access.test.ts` has tokens.
const OPEN = ['200', '200', '200', '200'];
const signedIn = (other = '200') => [OUT, other, RECOVERY, '200'];
const checked = (other = '200') => [OUT, other, RECOVERY, STALE];
const NO_PART = '403 not_participant';
const HIDDEN = signedIn('404 transaction_not_found');
const UNSEEN_ORDER = signedIn('404 standing_order_not_found');

const KEY = { 'idempotency-key': 'the owner made a request with it' };
const payment = ({ friend }) => ({ body: { targetID: friend.id, amount: 1, note: 'n' } });
const scheduled = (world) => ({ body: { ...payment(world).body, schedule: daily() } });
const ofOwner = ({ owner }) => ({ id: owner.id });
const ofFriend = ({ friend }) => ({ id: friend.id, body: { relationship: 'none' } });
const approval = ({ request }) => ({ id: request.id, body: { action: 'approve' } });
const ofPayment = ({ paid }) => ({ id: paid.id });
const ofMember = ({ account, friend }) => ({ id: account.id, innerId: friend.id });
const ofItem = ({ item }) => ({ id: item.id, body: { price: 2 } });
const ofSplit = ({ split }) => ({ id: split.id });
const ofWebhook = ({ webhook }) => ({ id: webhook.id });
const ofRequest = ({ request }) => ({ id: request.id });

/** Each request is one that works for the owner, and aims at what is theirs. */
const ROUTES = {
  'GET /healthz': [OPEN],
  'GET /healthz/proxy': [OPEN],
  'GET /readyz': [OPEN],
  'GET /site': [OPEN],
  'GET /.well-known/apple-app-site-association': [OPEN],
  'GET /.well-known/assetlinks.json': [OPEN],
  'GET /.well-known/passkey-endpoints': [OPEN],
  'GET /.well-known/webauthn': [OPEN],
  'POST /signup/public-key/challenge': [OPEN, () => ({ body: { username: uniqueName() } })],
  'POST /signup/public-key/check': [OPEN, () => ({ body: { username: uniqueName() } })],
  'POST /signup/invite': [OPEN, () => ({ body: { invite: 'none' } })],
  'POST /login/public-key/challenge': [OPEN],
  'POST /login/public-key': [
    ['401 unknown_challenge', '401 unknown_challenge', '401 unknown_challenge', '200'],
    async ({ owner, asker }) => ({ body: owner.device.authenticate(await asker.signInOptions()) }),
  ],
  'POST /logout': [OPEN],
  'GET /logout/reason': [OPEN],
  'POST /recover': [
    Array(4).fill('401 invalid_recovery_code'),
    ({ owner, codes }, isOwner) => ({
      body: { username: owner.username, code: isOwner ? codes[1] : codes[0] },
    }),
  ],
  'GET /checkAuthentication': [[OUT, '200', OUT, '200']],

  'GET /me': [signedIn()],
  'PUT /me': [signedIn(), () => ({ body: { firstName: 'Changed' } })],
  'DELETE /me': [checked()],
  'GET /me/export': [signedIn()],
  'GET /me/events': [signedIn()],
  'GET /me/settings': [signedIn()],
  'PUT /me/settings': [checked(), () => ({ body: { unsignedDailyLimit: null } })],
  'GET /me/passkeys': [signedIn()],
  'POST /me/passkeys/challenge': [[OUT, '200', '200', STALE]],
  'POST /me/passkeys': [
    [OUT, '401 unknown_challenge', '401 unknown_challenge', STALE],
    async ({ owner }) => ({
      body: owner.newDevice().register(await ok(owner.post('/me/passkeys/challenge'))),
    }),
  ],
  'PATCH /me/passkeys/{id}': [
    signedIn('404 passkey_not_found'),
    ({ spare }) => ({ id: spare.id, body: { name: 'Changed' } }),
  ],
  'DELETE /me/passkeys/{id}': [checked('404 passkey_not_found'), ({ spare }) => ({ id: spare.id })],
  'POST /me/reauthenticate/challenge': [signedIn()],
  'POST /me/reauthenticate': [
    signedIn('401 unknown_challenge'),
    async ({ owner, asker }) => ({
      body: owner.device.authenticate(await ok(asker.post('/me/reauthenticate/challenge'))),
    }),
  ],
  'POST /me/keep-alive': [signedIn()],
  'GET /me/sessions': [signedIn()],
  'DELETE /me/sessions/{id}': [
    signedIn('404 session_not_found'),
    async ({ asker }) => ({ id: (await asker.sessions()).find(({ current }) => current).id }),
  ],
  'GET /me/recovery-codes': [signedIn()],
  'POST /me/recovery-codes': [checked()],
  'POST /me/app-attest/challenge': [signedIn()],
  'GET /me/app-attest': [signedIn()],
  'POST /me/app-attest': [
    checked('401 unknown_challenge'),
    async ({ owner }) => ({ body: await iphoneOf(owner).enrolment() }),
  ],
  'DELETE /me/app-attest': [
    checked('404 app_key_not_found'),
    ({ iphone }) => ({ body: { keyId: iphone.keyId } }),
  ],

  'POST /me/tokens': [checked(), () => ({ body: { name: 'Bot', scopes: ['read'] } })],
  'GET /me/tokens': [signedIn()],
  'DELETE /me/tokens/{id}': [signedIn('404 token_not_found'), ({ bot }) => ({ id: bot.tokenID })],

  'POST /me/webhooks': [checked(), () => ({ body: { url: receiver.url } })],
  'GET /me/webhooks': [signedIn()],
  'DELETE /me/webhooks/{id}': [signedIn('404 webhook_not_found'), ofWebhook],
  'GET /me/webhooks/{id}/deliveries': [signedIn('404 webhook_not_found'), ofWebhook],
  'POST /me/webhooks/{id}/test': [signedIn('404 webhook_not_found'), ofWebhook],
  'POST /me/push': [signedIn(), () => ({ body: { subscription: newSubscription() } })],
  'GET /me/push': [signedIn()],
  'DELETE /me/push': [signedIn(), ({ subscription }) => ({ body: { subscription } })],
  'POST /me/push/test': [signedIn('404 not_subscribed')],

  'GET /me/friend-requests': [signedIn()],
  'GET /me/blocked': [signedIn()],
  'GET /profiles': [signedIn(), ({ owner }) => ({ query: `query=${owner.username}` })],
  'GET /profiles/{userID}': [signedIn(), ofOwner],
  'GET /profiles/{userID}/friends': [signedIn(), ofOwner],
  'POST /profiles/{userID}': [signedIn(), ofFriend],
  'POST /profiles/{userID}/friends': [signedIn(), ofFriend],

  'POST /transactions': [signedIn(), payment],
  'GET /transactions': [signedIn(), ({ owner }) => ({ query: `feed=user&partyID=${owner.id}` })],
  'GET /transactions/outstanding': [signedIn()],
  'GET /transactions/ended': [signedIn()],
  'GET /transactions/outcome': [signedIn(), () => ({ headers: KEY })],
  'GET /transactions/{id}': [HIDDEN, ofRequest],
  'GET /transaction/{id}': [HIDDEN, ofRequest],
  'PUT /transactions/{id}': [HIDDEN, approval],
  'PUT /transaction/{id}': [HIDDEN, approval],
  'POST /transactions/split': [
    signedIn(),
    ({ friend }) => ({ body: { amount: 1, note: 'n', shares: [{ targetID: friend.id }] } }),
  ],
  'GET /splits': [signedIn()],
  'GET /splits/{id}': [signedIn('404 split_not_found'), ofSplit],
  'POST /splits/{id}/remind': [signedIn('404 split_not_found'), ofSplit],
  'POST /transactions/{id}/refund': [HIDDEN, ({ received }) => ({ id: received.id })],
  'GET /transactions/{id}/refunds': [HIDDEN, ofPayment],
  'POST /transactions/challenge': [HIDDEN, ({ request }) => ({ body: { transactionID: request.id } })],
  'GET /transactions/{id}/receipt': [HIDDEN, ofPayment],
  'POST /transactions/{id}/remind': [HIDDEN, ({ ownRequest }) => ({ id: ownRequest.id })],
  'POST /transactions/{id}/block': [HIDDEN, ofPayment],
  'PUT /transactions/{id}/audience': [HIDDEN, ({ paid }) => ({ id: paid.id, body: { audience: 'private' } })],
  'PUT /me/transactions/audience': [signedIn(), () => ({ body: { audience: 'private' } })],
  'GET /me/balance-history': [signedIn()],
  'GET /me/movements': [signedIn()],
  'GET /me/statement': [signedIn()],

  'PUT /transactions/{id}/like': [HIDDEN, ofPayment],
  'DELETE /transactions/{id}/like': [HIDDEN, ofPayment],
  'GET /transactions/{id}/likes': [HIDDEN, ofPayment],
  'GET /transactions/{id}/comments': [HIDDEN, ofPayment],
  'POST /transactions/{id}/comments': [HIDDEN, ({ paid }) => ({ id: paid.id, body: { text: 'n' } })],
  'DELETE /transactions/{id}/comments/{commentID}': [
    HIDDEN,
    ({ paid, comment }) => ({ id: paid.id, innerId: comment.id }),
  ],

  'POST /reports': [HIDDEN, ({ paid }) => ({ body: { transactionID: paid.id } })],

  'POST /accounts': [signedIn(), () => ({ body: { username: uniqueName(), name: 'Club' } })],
  'GET /me/accounts': [signedIn()],
  'GET /accounts/{id}': [signedIn('403 not_allowed'), ofMember],
  'DELETE /accounts/{id}': [checked('403 not_allowed'), ofMember],
  'GET /accounts/{id}/members': [signedIn('403 not_allowed'), ofMember],
  'PUT /accounts/{id}/members/{userID}': [
    checked('403 not_allowed'),
    (world) => ({ ...ofMember(world), body: { role: 'owner' } }),
  ],
  'DELETE /accounts/{id}/members/{userID}': [signedIn('403 not_allowed'), ofMember],

  'GET /items': [signedIn()],
  'POST /items': [signedIn(), () => ({ body: { name: 'Tea', price: 1 } })],
  'GET /items/{id}': [signedIn(), ({ item }) => ({ id: item.id })],
  'PATCH /items/{id}': [signedIn('403 not_allowed'), ofItem],
  'DELETE /items/{id}': [signedIn('403 not_allowed'), ofItem],
  'POST /items/{id}/buy': [signedIn(), ({ offered }) => ({ id: offered.id, body: { price: offered.price } })],
  'GET /orders': [signedIn()],
  'GET /orders/{id}': [signedIn('404 order_not_found'), ({ sale }) => ({ id: sale.id })],
  'PUT /orders/{id}': [
    signedIn('404 order_not_found'),
    ({ sale }) => ({ id: sale.id, body: { action: 'cancel' } }),
  ],

  'POST /standing-orders': [signedIn(), scheduled],
  'POST /standing-orders/challenge': [signedIn(), scheduled],
  'GET /standing-orders': [signedIn()],
  'GET /standing-orders/outcome': [signedIn(), () => ({ headers: KEY })],
  'GET /standing-orders/{id}': [UNSEEN_ORDER, ({ standingOrder }) => ({ id: standingOrder.id })],
  'GET /standing-orders/{id}/runs': [UNSEEN_ORDER, ({ standingOrder }) => ({ id: standingOrder.id })],
  'PUT /standing-orders/{id}': [
    UNSEEN_ORDER,
    ({ standingOrder }) => ({ id: standingOrder.id, body: { action: 'cancel' } }),
  ],

  'GET /study/consent': [OPEN, () => ({ query: `code=${study.code}` })],
  'POST /study/join': [OPEN, () => ({ body: { code: study.code, consent: true } })],
  'POST /study/events': [[NO_PART, NO_PART, '200', '200'], () => ({ body: { events: [] } })],
  'GET /study/participant': [[NO_PART, NO_PART, '200', '200']],
  'DELETE /study/participant': [[NO_PART, NO_PART, OUT, '200']],
  'GET /study/participant/records': [[NO_PART, NO_PART, OUT, '200']],

  'GET /me/notifications': [signedIn()],
  'POST /me/notifications/read': [signedIn()],
  'GET /me/notifications/stream': [signedIn(), () => ({ query: 'lastNotificationID=0' })],
};

/** An owner with one of everything. All that is private to them says "secret". */
async function furnish(isParticipant: boolean) {
  const [stale, friend] = await Promise.all([
    isParticipant ? joinAndSignUp(site, study) : site.signUp(),
    site.signUp(),
  ]);
  passSeconds(301);
  const owner = site.elsewhere(stale);
  await ok(owner.signIn());
  await ok(owner.put('/me', { email: 'secret@example.com' }));
  await owner.befriend(friend);
  const paid = await ok(owner.paySigned(friend, 1, { note: 'secret', audience: 'friends' }));
  const { comment } = await ok(owner.comment(paid, 'secret'));
  const ownRequest = await ok(owner.request(friend, 1, { note: 'secret' }, KEY));
  const request = await ok(friend.request(owner, 1, { note: 'secret' }));
  const received = await ok(friend.pay(owner, 1, { note: 'secret' }));
  const split = await ok(owner.split(1, [{ targetID: friend.id }], { note: 'secret' }));
  const { passkey: spare } = await ok(owner.addPasskey());
  await ok(owner.patch(`/me/passkeys/${spare.id}`, { name: 'secret' }));
  await ok(owner.put('/me/settings', { unsignedDailyLimit: 100 }));
  const iphone = iphoneOf(owner);
  await ok(iphone.enrol());
  const codes = await owner.recoveryCodes();
  const recovering = site.elsewhere(owner);
  await ok(recovering.recover(codes[0]));
  return {
    owner,
    stale,
    recovering,
    friend,
    paid,
    comment,
    request,
    ownRequest,
    received,
    split,
    spare,
    iphone,
    codes,
  };
}

/** Anyone may see an item, so only the one that was sold and then removed says "secret". */
async function furnishShop({ owner, friend }) {
  const sold = await listItem(owner, { name: 'secret' });
  const sale = await ok(buy(friend, sold));
  await ok(owner.delete(`/items/${sold.id}`));
  return { sale, item: await listItem(owner), offered: await listItem(friend) };
}

async function furnishPush({ owner, stale }) {
  await ok(stale.post('/me/push', { subscription: newSubscription() }));
  const subscription = newSubscription();
  subscription.endpoint += '?secret';
  await ok(owner.post('/me/push', { subscription }));
  return { subscription };
}

async function furnishAccount({ owner, friend }) {
  const account = await openAccount(owner);
  await ok(account.put('/me', { firstName: 'secret' }));
  await addMember(owner, account, friend);
  return { account };
}

async function stateOf(owner) {
  const { events: _grow, dateExported: _moves, sessions, ...data } = await ok(owner.get('/me/export'));
  return { ...data, signIns: sessions.filter(({ passkeyID }) => passkeyID !== null).map(({ id }) => id) };
}

test('the table has every route of the OpenAPI document, which says which are open and which need a fresh check', async () => {
  const documented = (await operationsOf(site))
    .filter((operation) => !isAboutRoles(operation))
    .map(({ name, security, description = '' }) => [
      name,
      { isOpen: security.length === 0, needsCheck: description.includes('reauthentication_required') },
    ]);
  const tested = Object.entries(ROUTES).map(([name, [[signedOut, , , stale]]]) => [
    name,
    { isOpen: signedOut !== OUT, needsCheck: stale === STALE && name !== 'PUT /me/settings' },
  ]);
  expect(Object.fromEntries(documented)).toEqual(Object.fromEntries(tested));
});

test.each(Object.entries(ROUTES))('%s', async (name, [expected, aim = () => ({})]) => {
  const [method, pattern] = name.split(' ');
  const world = await furnish(/^\/study\/(participant|events)/.test(pattern));
  const { owner, stale, recovering } = world;
  if (/^\/(items|orders)/.test(pattern)) Object.assign(world, await furnishShop(world));
  if (pattern.startsWith('/standing-orders'))
    Object.assign(world, { standingOrder: await makeOrder(owner, world.friend, 1, { note: 'secret' }, KEY) });
  if (pattern.includes('/tokens'))
    Object.assign(world, { bot: await botOf(owner, ['read'], { name: 'secret' }) });
  if (pattern.includes('/webhooks'))
    Object.assign(world, { webhook: await addWebhook(owner, `${receiver.url}/secret`) });
  if (pattern.includes('/push')) Object.assign(world, await furnishPush(world));
  if (pattern.includes('/accounts')) Object.assign(world, await furnishAccount(world));
  // A challenge is the owner's own, so that the others are caught replaying it.
  async function call(caller, asker = owner) {
    const { id, innerId, query = '', body, headers } = await aim({ ...world, asker }, caller === owner);
    const {
      status,
      body: answer,
      text,
    } = await caller.send(
      method,
      `${pattern.replace(/{\w+}/, id).replace(/{\w+}/, innerId)}?${query}`,
      body,
      headers,
    );
    return { text, verdict: [status, answer?.code].filter(Boolean).join(' ') };
  }

  const before = await stateOf(owner);
  const outsiders = [await call(site.visitor()), await call(await site.signUp()), await call(recovering)];
  const staff = [];
  for (const role of ['moderator', 'organiser', 'member']) {
    const person = await signUpStaff(site);
    await setRole(site, person, role);
    staff.push(await call(person));
    // So many wrong recovery codes would lock the owner out.
    await site.store.delete('recoveryGuesses', { usernameKey: owner.username });
  }
  expect(staff.map(({ verdict }) => verdict)).toEqual(Array(3).fill(expected[1]));
  expect(await stateOf(owner)).toEqual(before);
  // A new webhook's answer has a field of that name.
  for (const { text } of [...outsiders, ...staff]) expect(text).not.toMatch(/secret(?!":"whsec_)/);

  const late = await call(stale, stale);
  expect([...outsiders, late].map(({ verdict }) => verdict)).toEqual(expected);
  if (late.verdict !== '200') expect((await call(owner)).verdict).toBe('200');
});
