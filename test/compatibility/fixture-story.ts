// What the people of a fixture do over HTTP, and what they then see.
import { createECDH, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Caller, ok } from '../support/caller.ts';
import { fixturePasskey } from '../support/fixture-passkeys.ts';
import { addMember, openAccount } from '../support/shared-accounts.ts';
import { buy, closeOrder, listItem } from '../support/shop.ts';
import { changeOrder, daily, makeSignedOrder, runsOf } from '../support/standing-orders.ts';
import { botOf } from '../support/tokens.ts';

const PASSING_VIEWS = ['/me/notifications', '/me/events', '/me/passkeys'];
const LASTING_VIEWS = [
  '/me',
  '/me/settings',
  '/me/blocked',
  '/me/friend-requests',
  '/me/recovery-codes',
  '/profiles?query=lovel',
  '/transactions',
  '/transactions/outstanding',
];

async function look(caller: Caller, paths: string[]) {
  const views = {};
  for (const path of paths) views[path] = await ok(caller.get(path));
  return views;
}

async function describePerson(caller: Caller, { synced, counter }, moreViews: string[]) {
  const { id, username, jar } = caller;
  const passingViews = await look(caller, PASSING_VIEWS);
  const lastingViews = await look(caller, [...LASTING_VIEWS, `/profiles/${id}/friends`, ...moreViews]);
  const { userHandle } = passingViews['/me/passkeys'];
  return { id, username, userHandle, synced, counter, cookie: jar.header.cookie, passingViews, lastingViews };
}

export const SETUP_CODE = 'the set-up code of a fixture';
const CONSOLE_VIEWS = [
  'groups',
  'operations',
  'transactions',
  'reports',
  'reports?status=handled',
  'settings',
  'log',
];

/** Gives the two people whom it adds, or nobody on a version without a console. */
async function runConsole(signUp, payee: Caller) {
  if (!('oversight' in (await ok(payee.get('/site'))))) return [];
  const [eve, fay] = [await signUp('eve'), await signUp('fay')];
  await ok(eve.post('/me/organiser', { code: SETUP_CODE }));
  await ok(eve.post('/admin/roster', { text: 'Name,Class\nJosé García,Blue' }));
  await ok(eve.patch(`/admin/members/${fay.id}`, { groups: ['Blue'], role: 'moderator', creditLimit: 5 }));
  await ok(eve.post('/admin/reset', { group: 'Blue', balance: 100, note: 'New term' }));
  const { id } = await ok(eve.post('/admin/grants', { group: 'Blue', amount: 1000, note: 'A slip' }));
  await ok(eve.post(`/admin/grants/${id}/undo`));
  await ok(eve.put('/admin/settings', { name: 'Room 7', oversight: true }));
  const overseen = await ok(fay.pay(payee, 2, { note: 'Rude' }));
  await ok(eve.put('/admin/settings', { oversight: false }));
  await ok(payee.post('/reports', { transactionID: overseen.id, reason: 'Rude' }));
  await ok(
    eve.put(`/admin/reports/${(await ok(eve.get('/admin/reports'))).reports[0].id}`, { action: 'hide' }),
  );
  await ok(eve.post(`/admin/transactions/${overseen.id}/reverse`, { note: 'Reversed' }));
  await ok(payee.post('/reports', { userID: fay.id }));
  await ok(eve.post('/admin/charges', { userIDs: [fay.id], amount: 120, note: 'Rent' }));
  return [eve, fay];
}

/** The list of members is left out, since each sign-in changes it. */
async function describeStaff([eve, fay]: Caller[], moreViews: string[]) {
  if (!eve) return [];
  const passkey = { synced: false, counter: 0 };
  return [
    await describePerson(eve, passkey, [...CONSOLE_VIEWS.map((view) => `/admin/${view}`), ...moreViews]),
    await describePerson(fay, passkey, ['/me/movements']),
  ];
}

/** Gives the two people whom it adds and their paused order, or nothing on a version without a shop. */
async function runEconomy(signUp, organiser?: Caller) {
  if (!organiser || !('shop' in (await ok(organiser.get('/site'))))) return { traders: [] };
  const [gil, hal] = [await signUp('gil'), await signUp('hal')];
  const cafe = await openAccount(gil, 20);
  await ok((await addMember(gil, cafe, hal, 'spender', 5)).pay(gil, 1));
  const tea = await listItem(cafe, { stock: 5 });
  await ok(closeOrder(cafe, await ok(buy(hal, tea, { quantity: 2 })), 'cancel'));
  await ok(buy(hal, tea));
  await ok(hal.post(`/transactions/${(await ok(gil.pay(hal, 9))).id}/refund`, { amount: 4 }));
  await ok(gil.split(10, [{ targetID: gil.id }, { targetID: hal.id }]));
  const hasTokens = '/me/tokens' in (await ok(gil.get('/openapi.json'))).paths;
  if (hasTokens) await ok((await botOf(gil, ['read', 'pay'], { dailyLimit: 3 })).pay(hal, 2));
  // An order that fell due while a test reads the site would change what its people see.
  const wages = { action: 'grant', group: 'Blue', amount: 5, note: 'Wages', schedule: daily() };
  const { standingOrder } = await ok(organiser.post('/admin/standing-orders', wages));
  await ok(organiser.put(`/admin/standing-orders/${standingOrder.id}`, { action: 'pause' }));
  const rent = await makeSignedOrder(gil, hal, 8, { schedule: daily(-1) });
  while ((await runsOf(gil, rent)).length === 0) await sleep(100);
  await ok(changeOrder(gil, rent, 'pause'));

  const views = [
    '/items',
    '/orders',
    '/splits',
    `/accounts/${cafe.id}/members`,
    `/standing-orders/${rent.id}/runs`,
  ];
  const traders = [
    await describePerson(gil, { synced: false, counter: 1 }, [...views, '/standing-orders']),
    await describePerson(hal, { synced: false, counter: 0 }, views),
  ];
  return { traders, pausedOrder: { id: rent.id, owner: gil.username } };
}

/** Gives its one participant, who has done one of two tasks, or nobody on a version without studies. */
async function runStudy(visitor: Caller, payee: Caller, organiser?: Caller) {
  if ((await organiser?.get('/admin/studies'))?.status !== 200) return [];
  const { study } = await ok(
    organiser.post('/admin/studies', {
      name: 'Pilot',
      consent: 'We record how your sign-ins go.',
      arms: [{ name: 'Limited', settings: { autofill: false, unsignedDailyLimit: 20 } }],
      tasks: [{ goal: 'pay' }, { goal: 'add_passkey' }],
      confederates: [{ username: 'sam', name: 'Sam', steps: [{ action: 'befriend', afterTask: 2 }] }],
    }),
  );
  await ok(visitor.post('/study/join', { code: study.code, consent: true, externalID: 'R-1' }));
  const cancelled = { ceremony: 'sign_up', method: 'button', outcome: 'cancelled', durationMs: 900 };
  await ok(visitor.post('/study/events', { events: [cancelled] }));
  const ivy = await visitor.signUp('ivy', {}, fixturePasskey('ivy', false));
  await ok(ivy.pay(payee, 1));
  return [await describePerson(ivy, { synced: false, counter: 0 }, ['/study/participant'])];
}

/**
 * Gives the views that it adds. Both receivers are paths of the fixture's own server, which a later site is not allowed
 * to call.
 */
async function addReceivers(url: string, organiser?: Caller) {
  if ((await organiser?.get('/me/webhooks'))?.status !== 200) return [];
  await ok(organiser.put('/me/settings', { language: 'de' }));
  await ok(organiser.post('/me/webhooks', { url: `${url}/hook` }));
  const p256dh = createECDH('prime256v1').generateKeys('base64url');
  const keys = { p256dh, auth: randomBytes(16).toString('base64url') };
  await ok(organiser.post('/me/push', { subscription: { endpoint: `${url}/push`, keys } }));
  return ['/me/webhooks'];
}

/** Fills an empty site, and gives what `expectFixtureSite` needs to know of it. */
export async function playStory(url: string, origin: string) {
  const signUp = (username: string, synced = false) =>
    new Caller(url, { origin, synced }).signUp(username, {}, fixturePasskey(username, synced));
  const [ada, bo] = [await signUp('ada'), await signUp('bo', true)];
  const [cy, dee] = [await signUp('Cy.3'), await signUp('dee')];

  await ok(ada.put('/me', { firstName: 'Ada', lastName: 'Lovelace', email: 'ada@example.com' }));
  await ok(bo.put('/me/settings', { friendsListAudience: 'friends', unsignedDailyLimit: 200 }));
  await ada.befriend(bo);
  await ok(cy.relate(ada, 'friend'));

  const body = { targetID: bo.id, amount: 12.5, note: 'Café ☕, 🍜 and "more"', audience: 'public' };
  const headers = { 'idempotency-key': 'lunch' };
  const lunch = await ok(ada.post('/transactions', body, headers));
  await ok(bo.like(lunch));
  await ok(cy.comment(lunch, 'Next time I come too 👋🏽'));
  await ok(bo.pay(cy, 0.07, { note: 'For friends to see', audience: 'friends' }));
  await ok(cy.pay(bo, 3, { note: 'For nobody else to see' }));
  const signed = await ok(ada.paySigned(bo, 99.99, { note: 'Signed' }));
  await ok(cy.answer(await ok(ada.request(cy, 20, { note: 'Approved' })), 'approve'));
  await ok(ada.answer(await ok(cy.request(ada, 400, { note: 'Denied' })), 'deny'));
  const pending = await ok(bo.request(ada, 4.5, { note: 'Pending' }));
  await ok(dee.pay(ada, 8, { note: 'From someone who has left' }));
  await ok(dee.delete('/me'));
  await ok(bo.relate(cy, 'blocked'));

  const staff = await runConsole(signUp, cy);

  const { traders, pausedOrder } = await runEconomy(signUp, staff[0]);
  const participants = await runStudy(new Caller(url, { origin }), cy, staff[0]);

  const receiverViews = await addReceivers(url, staff[0]);

  const [code, spentCode] = await cy.recoveryCodes();
  await ok(new Caller(url, { origin }).recover(spentCode, cy.username));

  const thread = ['comments', 'likes'].map((part) => `/transactions/${lunch.id}/${part}`);
  const receipt = `/transactions/${signed.id}/receipt`;
  return {
    time: Math.floor(Date.now() / 1000),
    keyed: { id: lunch.id, body, headers },
    signedID: signed.id,
    pendingID: pending.id,
    pausedOrder,
    recovery: { username: cy.username, code, spentCode },
    deleted: { username: dee.username },
    people: [
      await describePerson(ada, { synced: false, counter: 1 }, [...thread, receipt]),
      await describePerson(bo, { synced: true, counter: 0 }, thread),
      await describePerson(cy, { synced: false, counter: 0 }, []),
      ...(await describeStaff(staff, receiverViews)),
      ...traders,
      ...participants,
    ],
  };
}
