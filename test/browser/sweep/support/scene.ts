// The site that the sweep visits. A page about a new kind of thing needs one of them here, and its id in `ids`.
import { join } from 'node:path';
import { backup } from '@photostructure/sqlite';
import { vi } from 'vitest';
import { startBuiltServer } from '../../../support/built-server.ts';
import { Caller, ok } from '../../../support/caller.ts';
import { setMember } from '../../../support/shared-accounts.ts';
import { openSqliteFile } from '../../../support/sqlite-file.ts';
import { changeOrder, makeOrder, makeSignedOrder } from '../../../support/standing-orders.ts';
import { startReceiver } from '../../../support/webhooks.ts';
import { addStudyWithResults } from './console-study.ts';
import { startRelay } from './relay.ts';
import { stageParticipants } from './study-scene.ts';
import { addTestedWebhook } from './webhook-scene.ts';

const MARKUP = `<img src=x onerror=alert(1)>${'W'.repeat(70)}`;

export type Scene = Awaited<ReturnType<typeof startScene>>;

export async function startScene({ username = 'ada.king', settings = {} } = {}) {
  const relay = await startRelay();
  const receiver = await startReceiver();
  const server = await startBuiltServer({
    ORIGIN: relay.url,
    RATE_LIMIT: 'off',
    BACKUP_DOWNLOAD: 'on',
    WEBHOOKS: 'all',
    OUTBOUND_ALLOW: receiver.host,
    STARTING_BALANCE: '12345.67',
    ...settings,
  });
  relay.serverPort = server.port;

  const usernames: string[] = [];
  async function signUp(name: string, firstName?: string, lastName?: string) {
    const person = await new Caller(server.url, { origin: relay.url }).signUp(name);
    if (firstName) await ok(person.put('/me', { firstName, lastName }));
    usernames.push(name);
    return person;
  }
  const member = await signUp(username, 'Ada', 'King');
  const newcomer = await signUp('new.here');
  const friend = await signUp('alex.okonkwo', 'Alexandria', 'Okonkwo-Richardson');
  const admirer = await signUp('w'.repeat(50), MARKUP);
  const admired = await signUp('bo_1987', 'Bo');
  const stranger = await signUp('li.na', 'Li', 'Na');
  const blocked = await signUp('mal.lory', 'Mallory');
  const organiser = await signUp('ms.rivera', 'Inés', 'Rivera');
  const moderator = await signUp('sam.helper', 'Sam');
  for (const [person, role] of [
    [organiser, 'organiser'],
    [moderator, 'moderator'],
  ])
    server.writeDatabase(`update profiles set role = '${role}' where user_id = ${person.id}`);
  const leaver = await signUp('gone.away');

  await member.befriend(friend);
  await ok(admirer.relate(member, 'friend'));
  await ok(member.relate(admired, 'friend'));
  const shared = { audience: 'public', note: 'Birthday celebrations, and the taxi afterwards' };
  const closed = await ok(blocked.pay(member, 3));
  await ok(member.relate(blocked, 'blocked'));
  const orphaned = await ok(member.pay(leaver, 7.25));
  await ok(leaver.delete('/me'));
  const denied = await ok(member.request(admired, 9));
  await ok(admired.answer(denied, 'deny'));
  const liked = await ok(member.pay(friend, 1234.5, shared));
  await ok(member.like(liked));
  const signed = await ok(admirer.paySigned(member, 1, { audience: 'public', note: MARKUP }));
  await ok(admirer.like(signed));
  await ok(admirer.comment(signed, MARKUP));
  await ok(member.comment(signed, 'Congratulations!'));
  const incoming = await ok(friend.request(member, 12.5, shared));
  const enormous = await ok(admirer.request(member, 1e9, { audience: 'public', note: MARKUP }));
  const outgoing = await ok(member.request(friend, 20, shared));
  await ok(member.post('/reports', { transactionID: signed.id, reason: MARKUP }));

  const list = async (seller, item) => (await ok(seller.post('/items', { price: 2.5, ...item }))).item;
  const ownItem = await list(member, { name: 'Strawberry tea', stock: 9 });
  // Not the admirer, whom the member must never have paid, so that the warning of a first payment shows.
  const merchant = await signUp('w'.repeat(49), MARKUP);
  const offered = await list(merchant, { name: MARKUP.slice(0, 80), description: MARKUP, price: 1234.5 });
  await ok(friend.post(`/items/${ownItem.id}/buy`, { price: 2.5, quantity: 2 }));
  await ok(member.post(`/items/${offered.id}/buy`, { price: 1234.5 }));

  const open = async (owner, account) => (await ok(owner.post('/accounts', account))).account;
  const club = await open(member, { username: 'chess.club', name: MARKUP });
  const cafe = await open(friend, { username: 'c'.repeat(50), name: 'The Café' });
  const stall = await open(member, { username: 'jam.stall', name: 'Jam stall' });
  usernames.push(club.username, cafe.username, stall.username);
  // With a second owner, the member can delete their own account.
  for (const account of [club, stall]) await ok(setMember(member, account, friend, 'owner'));
  await friend.befriend(merchant);
  await ok(setMember(friend, club, merchant, 'spender', 1234.5));
  await ok(setMember(friend, cafe, member, 'spender', 20));

  // Those that start now have run before the scene is saved, and none is due again while the sweep lasts.
  const weekly = { every: 'week', start: new Date().toISOString().slice(0, 19), timeZone: 'UTC' };
  const monthly = { every: 'month', start: '2099-01-31T09:00', timeZone: 'America/Argentina/Buenos_Aires' };
  const rent = await makeSignedOrder(member, friend, 8, { schedule: { ...weekly, count: 12 } });
  const unaffordable = await makeOrder(admirer, member, 1e9, { note: MARKUP, schedule: weekly });
  const dues = await makeOrder(member, admirer, 1234.5, {
    action: 'request',
    note: MARKUP,
    schedule: monthly,
  });
  await ok(changeOrder(member, dues, 'cancel'));

  const shares = [member, friend, admirer, admired].map(({ id }) => ({ targetID: id }));
  const split = await ok(member.split(4938, shares, { note: MARKUP }));
  const [paidShare, , deniedShare] = split.transactions;
  await ok(friend.answer(paidShare, 'approve'));
  await ok(admired.answer(deniedShare, 'deny'));
  const refund = await ok(member.refund(paidShare, { amount: 1000, note: MARKUP }));

  const debtor = await signUp('in.debt', 'Wolfeschlegel');
  const inGroup = { groups: [MARKUP.slice(0, 50), 'Year 9'] };
  await ok(organiser.patch(`/admin/members/${friend.id}`, inGroup));
  await ok(organiser.patch(`/admin/members/${debtor.id}`, { ...inGroup, suspended: true }));
  await ok(organiser.post('/admin/charges', { userIDs: [debtor.id], amount: 20_000, note: MARKUP }));
  const schedule = async (order) =>
    (await ok(organiser.post('/admin/standing-orders', { amount: 12.5, note: MARKUP, ...order })))
      .standingOrder;
  await schedule({ action: 'grant', group: MARKUP.slice(0, 50), schedule: weekly });
  const ended = await schedule({ action: 'charge', userIDs: [admirer.id], schedule: monthly });
  await ok(organiser.put(`/admin/standing-orders/${ended.id}`, { action: 'cancel' }));

  const study = await addStudyWithResults(
    organiser,
    () => new Caller(server.url, { origin: relay.url }),
    MARKUP,
  );

  await ok(
    organiser.post('/admin/roster', { text: 'Maximiliana Wolfeschlegel', group: MARKUP.slice(0, 50) }),
  );
  const { invites } = await ok(organiser.post('/admin/invites', { uses: 30, group: 'Year 9' }));
  server.writeDatabase(`update profiles set invite_id = ${invites[0].id} where user_id = ${admirer.id}`);

  const participants = await stageParticipants(
    organiser,
    () => new Caller(server.url, { origin: relay.url }),
    MARKUP,
  );
  usernames.push(participants.busy.username, participants.finished.username);

  await ok(
    member.post('/me/tokens', {
      name: 'Tip jar <b>bot</b>',
      scopes: ['read', 'request', 'pay'],
      dailyLimit: 25,
    }),
  );
  await vi.waitUntil(() => server.readDatabase('select count(*) from standing_order_runs') === 3, 15_000);
  // After those runs, whose notifications would otherwise be among its deliveries only sometimes.
  await addTestedWebhook(member, receiver);
  const recoveryCodes: string[] = await member.recoveryCodes();
  const laptop = new Caller(server.url, { origin: relay.url });
  await ok(member.addPasskey(laptop.device));
  await ok(laptop.signIn());
  // Sensitive actions then ask for the passkey, however long the sweep has run.
  server.writeDatabase('update sessions set verified_at = 0');

  const live = join(server.folder, 'data/tessera.db');
  const saved = join(server.folder, 'scene.db');
  await copyDatabase(live, saved);
  const idsOf = (...things) => things.map(({ id }) => id);

  return {
    relay,
    member,
    newcomer,
    organiser,
    moderator,
    admirer,
    participants,
    usernames,
    recoveryCodes,
    /** The values to try for each parameter of a route. */
    ids: {
      accountID: idsOf(club, cafe, stall),
      code: [participants.code],
      itemID: idsOf(offered, ownItem),
      splitID: idsOf(split),
      paymentID: idsOf(paidShare, liked),
      memberID: idsOf(admirer, debtor, organiser),
      disclosedID: idsOf(signed, liked),
      personID: idsOf(friend, admirer, admired, stranger, blocked, member),
      studyID: idsOf(study),
      standingOrderID: idsOf(rent, unaffordable, dues),
      transactionID: idsOf(
        signed,
        liked,
        incoming,
        enormous,
        outgoing,
        denied,
        closed,
        orphaned,
        paidShare,
        refund,
      ),
    },
    /** What to type in an empty field: the first whose pattern fits the field's path, type, input mode and label. */
    answers: [
      [/^\/signup .*username/i, 'just.joined'],
      [/paste the list/i, 'Name,Class\nAnn Archer,Year 9\nMaximiliana Wolfeschlegel,\nTotal,2'],
      [/its username/i, 'book.club'],
      [/username/i, username],
      [/recovery code/i, recoveryCodes[0]],
      [/ search /, 'alex'],
      [/ number /, '3'],
      [/ decimal /, '1.25'],
      [/email/i, 'ada@example.com'],
      [/ url /, `${receiver.url}/new`],
      [/ tel /, '+44 20 7946 0000'],
      [/ (text|textarea) /, 'Lunch'],
    ],
    /** Undoes every change, in the database that the server has open. */
    restore: () => copyDatabase(saved, live),
  };
}

async function copyDatabase(from: string, to: string) {
  const source = openSqliteFile(from);
  try {
    await backup(source, to, { rate: 100_000 });
  } finally {
    source.close();
  }
}
