import { describe, expect, test } from 'vitest';
import { actingAs } from '../../src/actors/actor.ts';
import { applyRelationship } from '../../src/people/relationships.ts';
import { ok, refused } from '../support/caller.ts';
import { APP_ID, iphoneOf, WITH_IOS_APP } from '../support/iphone.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { groupOf, signUpStaff } from '../support/staff.ts';
import { times } from '../support/waiting.ts';

const site = await startSite(WITH_IOS_APP);
const teacher = await signUpStaff(site);
const order = (kind, { id }, amount, note) =>
  ok(teacher.post(`/admin/${kind}`, { userIDs: [id], amount, note }));
const openReports = async () => (await ok(teacher.get('/admin/reports'))).reports;
const mintBalance = async () =>
  (await site.queries.selectFrom('ledger_accounts').select('balance').where('id', '=', 0).executeTakeFirst())
    .balance;

describe('the export', () => {
  test("holds all of one's own data, no secret, and nothing private of anyone else's", async () => {
    const [person, friend, asker, asked] = await site.signUpMany(4);
    await person.befriend(friend);
    await ok(asker.relate(person, 'friend'));
    await ok(person.relate(asked, 'friend'));
    await ok(person.put('/me', { email: 'me@example.com', firstName: 'Zoë "Z" 🙂' }));
    await ok(friend.put('/me', { email: 'friend@example.com' }));
    await ok(person.pay(friend, 1.5));
    await ok(friend.pay(asker, 2, { note: 'not mine', audience: 'public' }));
    await ok(person.answer(await ok(friend.request(person, 3)), 'deny'));
    await ok(person.request(asker, 4));
    const [code] = await person.recoveryCodes();
    await ok(iphoneOf(person).enrol());

    const { body, headers, text } = await person.get('/me/export');
    expect(headers.get('content-disposition')).toBe(`attachment; filename="account-${person.username}.json"`);
    expect(body).toMatchObject({
      version: 1,
      account: { id: person.id, username: person.username },
      profile: { email: 'me@example.com', firstName: 'Zoë "Z" 🙂', balance: 498.5 },
      settings: { maxAudience: 'public' },
      passkeys: await person.passkeys(),
      sessions: [{ current: true }],
      recoveryCodes: { remaining: 10 },
      appAttestKeys: [{ appId: APP_ID }],
      friends: [{ id: friend.id }],
      incomingFriendRequests: [{ id: asker.id }],
      outgoingFriendRequests: [{ id: asked.id }],
      transactions: [
        { amount: 1.5, status: 'settled' },
        { amount: 3, status: 'denied' },
        { amount: 4, status: 'pending' },
      ],
    });
    expect(body.events.map(({ type }) => type)).toEqual([
      'sign_up',
      'profile_changed',
      'recovery_codes_created',
      'app_key_added',
      'data_exported',
    ]);
    for (const hidden of [
      code,
      'friend@example.com',
      'not mine',
      ...person.jar.header.cookie.match(/[\w-]{43}/g),
    ])
      expect(text).not.toContain(hidden);
    expect(text).not.toMatch(/hash/i);
  });

  test("holds one's groups, reports, debt and what staff have done, but not who has reported one", async () => {
    const [person, other] = await site.signUpMany(2);
    const group = await groupOf(teacher, [person]);
    await ok(teacher.post('/admin/reset', { balance: 100, note: 'Spring', group }));
    const { id } = await order('grants', person, 10, 'Wages');
    await ok(teacher.post(`/admin/grants/${id}/undo`));
    await order('charges', person, 130, 'Rent');
    await order('charges', other, 1, 'not mine');
    await ok(person.post('/reports', { userID: other.id, reason: 'A rude name' }));
    await ok(other.post('/reports', { userID: person.id, reason: 'not mine' }));
    await ok(teacher.put(`/admin/reports/${(await openReports())[0].id}`, { action: 'dismiss' }));

    const { body, text } = await person.get('/me/export');
    const byID = teacher.id;
    expect(body).toMatchObject({
      profile: { balance: -30 },
      groups: [group],
      reports: [{ kind: 'profile', subjectID: other.id, reason: 'A rude name', status: 'open' }],
      grants: [{ amount: 10, note: 'Wages' }],
      mintMovements: [
        { type: 'reset', amount: -400, note: 'Spring', byID },
        { type: 'grant', amount: 10, note: 'Wages', byID },
        { type: 'undo', amount: -10, note: 'Wages', byID },
        { type: 'charge', amount: -130, note: 'Rent', byID },
      ],
      staffActions: ['groups_changed', 'reset', 'grant', 'grant_undone', 'charge'].map((action) => ({
        action,
        byID,
      })),
    });
    expect(text).not.toContain('not mine');
  });

  test('holds a long history whole and in order', async () => {
    const [person, other] = await site.signUpMany(2);
    const rows = Array.from({ length: 1300 }, (_, n) => ({
      ...(n % 5 === 0
        ? { actor_id: other.id, target_id: person.id }
        : { actor_id: person.id, target_id: other.id }),
      action: 'request',
      status: 'denied',
      audience: 'private',
      amount: 1,
      note: String(n),
      created_at: 1,
    }));
    await site.database.retrying(() => site.queries.insertInto('transactions').values(rows).execute());
    const { transactions } = await ok(person.get('/me/export'));
    expect(transactions.map(({ note }) => note)).toEqual(rows.map(({ note }) => note));
  });
});

describe('deleting an account', () => {
  test('removes the person, returns their balance, and leaves others their history', async () => {
    const leaver = await site.visitor().signUp(`Leaver${uniqueName()}`, { name: 'Quillon Signup' });
    const [friend, asker] = await site.signUpMany(2);
    await ok(
      leaver.put('/me', { firstName: 'Quillon', email: 'quillon@example.com', phoneNumber: '555 0199' }),
    );
    await ok(leaver.patch(`/me/passkeys/${(await leaver.passkeys())[0].id}`, { name: "Quillon's phone" }));
    await leaver.befriend(friend);
    await ok(asker.relate(leaver, 'friend'));
    const pay = () => friend.pay(leaver, 20, {}, { 'idempotency-key': 'before' });
    const payment = await ok(pay());
    const requests = [await ok(leaver.request(friend, 1)), await ok(friend.request(leaver, 2))];
    await ok(teacher.patch(`/admin/members/${leaver.id}`, { lastName: 'Quillon', groups: ['Of one'] }));
    await ok(leaver.post('/reports', { userID: asker.id, reason: 'They call me, Quillon, names' }));
    const [code] = await leaver.recoveryCodes();
    await ok(iphoneOf(leaver).enrol());
    const laptop = site.elsewhere(leaver);
    await ok(laptop.signIn());
    const minted = await mintBalance();

    await ok(leaver.delete('/me'));

    expect(await mintBalance()).toBe(minted + 52_000);
    expect((await site.audit()).isRight).toBe(true);
    await refused(laptop.get('/me'), 401, 'not_signed_in');
    await refused(leaver.signIn(), 401, 'unknown_credential');
    await refused(leaver.recover(code), 401, 'invalid_recovery_code');
    await refused(
      leaver.post('/signup/public-key/challenge', { username: leaver.username.toUpperCase() }),
      409,
      'username_taken',
      'username',
    );

    const deleted = {
      id: leaver.id,
      username: '',
      firstName: null,
      lastName: null,
      displayName: 'Deleted user',
      deleted: true,
    };
    for (const feed of ['feed=friends', `feed=betweenUs&partyID=${leaver.id}`])
      expect((await ok(friend.get(`/transactions?${feed}`))).data).toEqual([{ ...payment, target: deleted }]);
    expect(await ok(pay())).toEqual({ ...payment, target: deleted });
    for (const { id } of requests)
      expect(await ok(friend.get(`/transactions/${id}`))).toMatchObject({
        status: 'cancelled',
        dateCompleted: expect.any(Number),
      });
    expect(await friend.me()).toMatchObject({ balance: 480, friendsCount: 0 });
    expect((await ok(asker.get('/me/friend-requests?direction=outgoing'))).people).toEqual([]);
    for (const query of [leaver.username, leaver.username.slice(1), 'Quillon', 'Deleted'])
      expect((await ok(friend.get(`/profiles?query=${query}`))).profiles).toEqual([]);
    for (const path of ['', '/friends'])
      await refused(friend.get(`/profiles/${leaver.id}${path}`), 404, 'user_not_found');
    await refused(friend.relate(leaver, 'friend'), 404, 'user_not_found');
    for (const action of ['pay', 'request'])
      await refused(friend.pay(leaver, 1, { action }), 404, 'user_not_found', 'targetID');

    expect(JSON.stringify(await ok(teacher.get('/admin/groups')))).not.toContain('Of one');
    for (const collection of ['passkeys', 'sessions', 'recoveryCodes', 'appKeys'])
      expect(await site.store.find(collection, { userId: leaver.id }), collection).toEqual([]);
    for (const { name } of await site.queries.introspection.getTables()) {
      const rows = await site.queries.selectFrom(name).selectAll().execute();
      const texts = rows.flatMap(Object.values).map(String);
      expect(
        texts.filter((text) => /quillon|555 0199/i.test(text) || text === leaver.username),
        name,
      ).toEqual([]);
    }
  });

  test('in debt leaves the debt to the mint, its group, and its reports without their words', async () => {
    const [leaver, stayer] = await site.signUpMany(2);
    const group = await groupOf(teacher, [leaver, stayer]);
    const { id } = await ok(teacher.post('/admin/charges', { group, amount: 520, note: 'Rent' }));
    await ok(leaver.post('/reports', { userID: stayer.id, reason: 'Mine' }));
    await ok(stayer.post('/reports', { userID: leaver.id, reason: 'Theirs' }));
    const minted = await mintBalance();

    await ok(leaver.delete('/me'));

    expect(await mintBalance()).toBe(minted - 2000);
    const gone = { id: leaver.id, username: '', deleted: true };
    expect((await openReports()).slice(0, 2)).toMatchObject([
      { author: gone, reason: 'Theirs' },
      { reporter: gone, reason: null },
    ]);
    expect((await ok(teacher.get(`/admin/log?userID=${leaver.id}`))).entries).toMatchObject([
      { action: 'debt_written_off', amount: 20, member: gone },
      { action: 'groups_changed', member: gone },
    ]);
    const memberships = site.queries.selectFrom('group_members').select('user_id');
    expect(await memberships.where('user_id', 'in', [leaver.id, stayer.id]).execute()).toEqual([
      { user_id: stayer.id },
    ]);
    expect((await ok(teacher.post(`/admin/charges/${id}/undo`))).count).toBe(1);
    expect(await site.audit()).toMatchObject({ isRight: true });
  });

  test('of an organiser leaves their charges and log entries, without their name or role', async () => {
    const [leaver, pupil] = [await signUpStaff(site), await site.signUp()];
    await ok(leaver.post('/admin/charges', { userIDs: [pupil.id], amount: 1, note: 'Rent' }));
    await ok(leaver.delete('/me'));
    const shown = [
      (await ok(pupil.get('/me/movements'))).movements[0],
      (await pupil.notifications())[0],
      (await ok(teacher.get(`/admin/log?userID=${pupil.id}`))).entries[0],
      (await ok(teacher.get('/admin/operations'))).operations[0],
    ];
    for (const { by } of shown)
      expect([by.id, by.displayName, by.role]).toEqual([leaver.id, 'Deleted user', undefined]);
  });

  test('after a friend request has looked the person up leaves no friendship', async () => {
    const [leaver, asker] = await site.signUpMany(2);
    await ok(leaver.delete('/me'));
    const asking = site.database.transaction((transaction) =>
      applyRelationship(transaction, actingAs(asker.id), leaver.id, 'friend'),
    );
    await expect(asking).rejects.toMatchObject({ code: 'user_not_found' });
  });

  test('with an empty balance moves nothing', async () => {
    const [leaver, heir] = await site.signUpMany(2);
    await ok(leaver.pay(heir, 500));
    const minted = await mintBalance();
    await ok(leaver.delete('/me'));
    expect([await mintBalance(), (await site.audit()).isRight]).toEqual([minted, true]);
  });

  test('amid payments, requests and befriending on another server leaves no money, request or friendship behind', async () => {
    const second = await startSite({ databaseUrl: site.databaseUrl });
    for (const _round of [1, 2, 3]) {
      const [leaver, ...others] = await site.signUpMany(4);
      let isGone = false;
      const acts = [
        (other) => other.pay(leaver, 0.01),
        (other) => other.request(leaver, 1),
        (other) => second.admit(leaver).pay(other, 0.01),
        async (other) => (await other.relate(leaver, 'none')) && other.relate(leaver, 'friend'),
      ];
      const busy = times(8, async (n) => {
        const other = second.admit(others[n % 3]);
        while (!isGone) expect([200, 401, 404]).toContain((await acts[n % 4](other)).status);
      });
      await leaver.me();
      await ok(leaver.delete('/me')).finally(() => {
        isGone = true;
      });
      await busy;
      for (const other of others) expect(await other.idsAt('/transactions/outstanding')).toEqual([]);
      const ties = site.queries.selectFrom('friendships').selectAll();
      expect(await ties.where((eb) => eb.or({ user1_id: leaver.id, user2_id: leaver.id })).execute()).toEqual(
        [],
      );
    }
    expect(await site.audit()).toMatchObject({ isRight: true });
  });

  test('is audited: money left behind, or a closing of a living account, is found', async () => {
    const own = await startSite();
    const [leaver, stayer] = await own.signUpMany(2);
    await ok(leaver.pay(stayer, 1));
    await ok(leaver.delete('/me'));
    await own.store.update('users', { id: leaver.id }, { deletedAt: null });
    await own.store.update('users', { id: stayer.id }, { deletedAt: 1 });
    await own.queries
      .updateTable('ledger_transfers')
      .set({ kind: 'closing' })
      .where('kind', '=', 'payment')
      .execute();
    const { report } = await own.audit();
    expect(report).toContain(`User ${stayer.id} is deleted, yet holds 501.00.`);
    expect(report).toContain(`closes account ${leaver.id}, whose user is not deleted.`);
    expect(report).toContain(`is a closing, yet leaves money in account ${stayer.id}.`);
  });
});
