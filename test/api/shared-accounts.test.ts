// Opening and closing shared accounts, their members, and what staff can do with them.
import { describe, expect, test } from 'vitest';
import { OPERATOR } from '../../src/actors/actor.ts';
import { issueRecovery } from '../../src/organising/members/recovery.ts';
import { faultsOf } from '../support/audit-faults.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { setRole, setSuspended } from '../support/commands.ts';
import { actingFor, addMember, openAccount, removeMember, setMember } from '../support/shared-accounts.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { times } from '../support/waiting.ts';

const site = await startSite();
const twin = await startSite({ databaseUrl: site.databaseUrl });
const organiser = await signUpStaff(site);

const open = (person, more = {}) =>
  person.post('/accounts', { username: uniqueName(), name: 'Club', ...more });
const accountsOf = async (person) => (await ok(person.get('/me/accounts'))).accounts;
const rolesIn = async (viewer, { id }) =>
  Object.fromEntries((await ok(viewer.get(`/accounts/${id}/members`))).members.map((m) => [m.id, m.role]));
const newsOf = async (person) =>
  (await person.notifications())
    .filter(({ account }) => account)
    .map(({ type, actor, account }) => [type, actor.id, account.id])
    .reverse();

describe('opening', () => {
  test('it is a person with no money, whom others can find and pay', async () => {
    const [owner, guest] = await site.signUpMany(2);
    const username = uniqueName();
    const { account } = await ok(open(owner, { username, name: ' Chess <club> ' }));
    const person = { username, displayName: 'Chess <club>', shared: true };
    expect(account).toMatchObject({ ...person, balance: 0, role: 'owner', dailyLimit: null, unreadCount: 0 });
    expect((await ok(guest.get(`/profiles?query=${username}`))).profiles).toMatchObject([person]);
    expect((await ok(guest.pay(account, 3))).target).toMatchObject(person);
    expect(await accountsOf(owner)).toEqual([{ ...account, balance: 3, unreadCount: 1 }]);
    expect(await owner.balance()).toBe(500);
  });

  test('bad input names its field, and no username is given twice', async () => {
    const owner = await site.signUp();
    await refused(open(owner, { name: ' ' }), 400, 'invalid_field', 'name');
    await refused(open(owner, { name: undefined }), 400, 'missing_field', 'name');
    await refused(open(owner, { username: 'a b' }), 400, 'invalid_field', 'username');
    const [card] = (await ok(organiser.post('/admin/roster', { text: 'Ann Archer' }))).people;
    for (const username of [owner.username.toUpperCase(), card.username])
      await refused(open(owner, { username }), 409, 'username_taken', 'username');
    expect(await accountsOf(owner)).toEqual([]);

    const { username } = await openAccount(owner);
    const signingUp = site.visitor().post('/signup/public-key/challenge', { username });
    await refused(signingUp, 409, 'username_taken', 'username');
  });

  test('no race lets one person own more than 20, and their list has pages', async () => {
    const [owner, friend] = await site.signUpMany(2);
    const answers = await times(22, (n) => open(n % 2 ? owner : twin.admit(owner)));
    expect(countStatuses(answers)).toEqual({ 200: 20, 409: 2 });
    const club = await openAccount(friend);
    await addMember(friend, club, owner, 'viewer');
    await refused(setMember(friend, club, owner, 'owner'), 409, 'too_many_accounts');

    const first = await ok(owner.get('/me/accounts?limit=15'));
    const rest = await ok(owner.get(`/me/accounts?lastAccountID=${first.pagination.lastAccountID}`));
    expect([first.accounts.length, rest.accounts.length]).toEqual([15, 6]);
    await ok(owner.delete(`/accounts/${first.accounts[0].id}`));
    await ok(setMember(friend, club, owner, 'owner'));
  });

  test('turning it off stops new accounts, and traps no money', async () => {
    const owner = await site.signUp();
    const cafe = await openAccount(owner, 10);
    await ok(organiser.put('/admin/settings', { sharedAccounts: false }));
    await refused(open(twin.admit(owner)), 403, 'shared_accounts_off');
    await ok(cafe.pay(owner, 10));
    await ok(owner.delete(`/accounts/${cafe.id}`));
    await ok(organiser.put('/admin/settings', { sharedAccounts: true }));
  });
});

describe('members', () => {
  test('only a friend or an organiser adds someone, who is told of each change and can leave', async () => {
    const [owner, pupil] = await site.signUpMany(2);
    const cafe = await openAccount(owner);
    await ok(owner.relate(pupil, 'friend'));
    await refused(setMember(owner, cafe, pupil, 'viewer'), 403, 'not_allowed', 'userID');
    await ok(pupil.relate(owner, 'friend'));
    for (const role of ['viewer', 'viewer', 'spender']) await ok(setMember(owner, cafe, pupil, role));
    expect(await rolesIn(pupil, cafe)).toEqual({ [owner.id]: 'owner', [pupil.id]: 'spender' });
    await ok(removeMember(owner, cafe, pupil));

    const shop = await openAccount(organiser);
    const { members } = await ok(setMember(organiser, shop, pupil, 'viewer'));
    expect(members[0]).toMatchObject({ id: organiser.id, role: 'owner', staffRole: 'organiser' });
    expect((await ok(removeMember(pupil, shop, pupil))).members).toEqual([]);
    expect(await accountsOf(pupil)).toEqual([]);
    expect(await newsOf(pupil)).toEqual([
      ['account_joined', owner.id, cafe.id],
      ['account_role_changed', owner.id, cafe.id],
      ['account_left', owner.id, cafe.id],
      ['account_joined', organiser.id, shop.id],
    ]);
  });

  test('a change that is refused names its cause and changes nothing', async () => {
    const [owner, spender, blocker] = await site.signUpMany(3);
    const [cafe, club] = [await openAccount(owner), await openAccount(owner)];
    await addMember(owner, cafe, spender, 'spender', 5);
    await ok(blocker.relate(owner, 'blocked'));
    const before = await ok(owner.get(`/accounts/${cafe.id}/members`));

    await refused(setMember(owner, cafe, spender, 'boss'), 400, 'invalid_field', 'role');
    for (const [role, limit] of [
      ['spender', -1],
      ['spender', 1.005],
      ['spender', 'a'],
      ['owner', 5],
    ])
      await refused(setMember(owner, cafe, spender, role, limit), 400, 'invalid_field', 'dailyLimit');
    await refused(setMember(owner, cafe, club, 'viewer'), 400, 'invalid_field', 'userID');
    for (const person of [blocker, { id: 0 }, { id: 999_999 }])
      await refused(setMember(owner, cafe, person, 'viewer'), 404, 'user_not_found', 'userID');
    await refused(setMember(spender, cafe, spender, 'spender', null), 403, 'not_allowed');
    await refused(removeMember(spender, cafe, owner), 403, 'not_allowed');
    await refused(spender.delete(`/accounts/${cafe.id}`), 403, 'not_allowed');
    await refused(setMember(owner, owner, spender, 'owner'), 403, 'not_allowed');
    expect(await ok(setMember(owner, cafe, spender, 'spender'))).toEqual(before);

    const second = await ok(owner.get(`/accounts/${cafe.id}/members?lastUserID=${before.members[0].id}`));
    expect(second.members).toEqual(before.members.slice(1));
  });

  test.each([
    ['an account has at most 500 members', 499, 'account_id', 'too_many_members'],
    ['a person belongs to at most 100 accounts', 100, 'user_id', 'too_many_accounts'],
  ])('%s', async (_name, count, column, code) => {
    const [owner, friend] = await site.signUpMany(2);
    const cafe = await openAccount(owner);
    await owner.befriend(friend);
    // Signing up so many would be slow, so these rows name ids that are nobody's.
    const rows = Array.from({ length: count }, (_, n) => ({
      account_id: column === 'account_id' ? cafe.id : 900_000 + n,
      user_id: column === 'user_id' ? friend.id : 900_000 + n,
      role: 'viewer',
      created_at: 0,
    }));
    await site.database.transaction(({ insertRows }) => insertRows('account_members', rows));
    await refused(setMember(owner, cafe, friend, 'viewer'), 409, code);
    const madeUp = site.queries.deleteFrom('account_members').where('created_at', '=', 0);
    await madeUp
      .where((eb) => eb.or([eb('user_id', '=', 900_000), eb('account_id', '=', 900_000)]))
      .execute();
    await ok(setMember(owner, cafe, friend, 'viewer'));
    await madeUp.execute();
  });

  test('an old cookie is enough to remove a spender, but not another owner', async () => {
    const [owner, partner, spender] = await site.signUpMany(3);
    const cafe = await openAccount(owner);
    await addMember(owner, cafe, partner, 'owner');
    await addMember(owner, cafe, spender);
    passSeconds(301);
    await ok(removeMember(owner, cafe, spender));
    await refused(removeMember(owner, cafe, partner), 403, 'reauthentication_required');
    await ok(owner.reauthenticate());
    await ok(removeMember(owner, cafe, partner));
  });

  test('the last owner cannot leave, step down or delete themselves', async () => {
    const [owner, heir] = await site.signUpMany(2);
    const cafe = await openAccount(owner, 10);
    const till = await addMember(owner, cafe, heir);
    const paid = await ok(cafe.pay(heir, 4));
    await refused(removeMember(owner, cafe, owner), 409, 'last_owner');
    await refused(setMember(owner, cafe, owner, 'spender'), 409, 'last_owner');
    await refused(owner.delete('/me'), 409, 'last_owner');
    expect(await ok(owner.get('/me/export'))).toMatchObject({
      sharedAccounts: [{ id: cafe.id, role: 'owner' }],
      sharedAccountPayments: [{ accountID: cafe.id, amount: 4 }],
    });

    await ok(setMember(owner, cafe, heir, 'owner'));
    await ok(owner.delete('/me'));
    expect(await rolesIn(heir, cafe)).toEqual({ [heir.id]: 'owner' });
    expect((await ok(till.get(`/transactions/${paid.id}`))).by).toMatchObject({ deleted: true });
  });

  test.each([
    ['leave', (person, _other, cafe) => removeMember(person, cafe, person)],
    ['remove each other', (person, other, cafe) => removeMember(person, cafe, other)],
    ['delete themselves', (person) => person.delete('/me')],
  ])('of two owners who %s on two servers, one stays', async (_name, act) => {
    const [one, two] = await site.signUpMany(2);
    const cafe = await openAccount(one);
    await addMember(one, cafe, two, 'owner');
    const answers = await Promise.all([act(one, two, cafe), act(twin.admit(two), one, cafe)]);
    expect(countStatuses(answers)[200]).toBe(1);
    const members = site.queries.selectFrom('account_members').where('account_id', '=', cafe.id);
    expect(await members.select('role').execute()).toEqual([{ role: 'owner' }]);
  });
});

test('closing tells the members, cancels the requests and leaves the history', async () => {
  const [owner, viewer, guest] = await site.signUpMany(3);
  const cafe = await openAccount(owner, 10);
  const watcher = await addMember(owner, cafe, viewer, 'viewer');
  const request = await ok(cafe.request(guest, 1));
  await ok(owner.delete(`/accounts/${cafe.id}`));
  expect((await newsOf(viewer)).at(-1)).toEqual(['account_left', owner.id, cafe.id]);
  for (const member of [cafe, watcher]) await refused(member.get('/me'), 403, 'not_allowed');
  await refused(guest.pay(cafe, 1), 404, 'user_not_found', 'targetID');
  expect(await ok(guest.get(`/transactions/${request.id}`))).toMatchObject({
    status: 'cancelled',
    actor: { deleted: true },
  });
  expect([await accountsOf(owner), await owner.balance()]).toEqual([[], 490]);
});

test('its owner cannot close it to be rid of a debt or of a suspension', async () => {
  const owner = await site.signUp();
  const cafe = await openAccount(owner);
  const close = () => owner.delete(`/accounts/${cafe.id}`);
  await ok(organiser.patch(`/admin/members/${cafe.id}`, { creditLimit: 50 }));
  await ok(cafe.pay(owner, 50));
  await refused(close(), 409, 'account_in_debt');
  await ok(owner.pay(cafe, 50));
  await setSuspended(site, cafe, true);
  await refused(close(), 403, 'not_allowed');
  await setSuspended(site, cafe, false);
  await ok(close());
  expect(await owner.balance()).toBe(500);
});

describe('staff', () => {
  test('a moderator is no judge of an account that they belong to', async () => {
    const [moderator, buyer] = [await signUpStaff(site, 'moderator'), await site.signUp()];
    const cafe = await openAccount(moderator);
    await ok(buyer.post('/reports', { userID: cafe.id }));
    const [report] = (await ok(organiser.get('/admin/reports'))).reports;
    expect((await ok(moderator.get('/admin/reports'))).reports).toEqual([]);
    await refused(moderator.put(`/admin/reports/${report.id}`, { action: 'dismiss' }), 403, 'not_allowed');
    await setSuspended(site, cafe, true);
    await refused(moderator.patch(`/admin/members/${cafe.id}`, { suspended: false }), 403, 'not_allowed');
  });

  test('nobody can give it a role or a way to sign in', async () => {
    const cafe = await openAccount(await site.signUp());
    const path = `/admin/members/${cafe.id}`;
    await ok(organiser.reauthenticate());
    await refused(organiser.patch(path, { role: 'moderator' }), 400, 'invalid_field', 'role');
    await refused(organiser.post(`${path}/recovery`), 403, 'not_allowed');
    await expect(setRole(site, cafe, 'organiser')).rejects.toMatchObject({ field: 'role' });
    await expect(issueRecovery(site.database, OPERATOR, cafe.id)).rejects.toMatchObject({ status: 403 });
  });

  test('they can find it and its owners, and nobody acts for it while it is suspended', async () => {
    const [owner, friend] = await site.signUpMany(2);
    const cafe = await openAccount(owner, 5);
    await owner.befriend(friend);
    const moderator = await signUpStaff(site, 'moderator');
    const { members } = await ok(moderator.get('/admin/members?only=shared&order=newest&limit=2'));
    expect(members).toMatchObject([{ id: cafe.id, shared: true }, { shared: true }]);
    const { member } = await ok(moderator.get(`/admin/members/${cafe.id}`));
    expect(member.owners).toMatchObject([{ id: owner.id }]);

    await ok(moderator.patch(`/admin/members/${cafe.id}`, { suspended: true }));
    await refused(cafe.pay(friend, 1), 403, 'not_allowed');
    await refused(setMember(owner, cafe, friend, 'viewer'), 403, 'not_allowed');
    expect(await accountsOf(owner)).toMatchObject([{ suspended: true }]);
    await setSuspended(site, cafe, false);
    await ok(cafe.pay(friend, 1));
  });

  test('deleting a last owner passes each account on, or closes it if it has nobody else', async () => {
    const [owner, viewer, spender] = await site.signUpMany(3);
    const [cafe, lonely] = [await openAccount(owner, 7), await openAccount(owner, 1)];
    await addMember(owner, cafe, viewer, 'viewer');
    await addMember(owner, cafe, spender, 'spender', 1);
    await ok(organiser.reauthenticate());
    await ok(organiser.delete(`/admin/members/${owner.id}`));
    expect(await rolesIn(viewer, cafe)).toEqual({ [viewer.id]: 'viewer', [spender.id]: 'owner' });
    expect((await newsOf(spender)).at(-1)).toEqual(['account_role_changed', organiser.id, cafe.id]);
    await ok(actingFor(spender, cafe).pay(viewer, 7));
    await refused(viewer.get(`/profiles/${lonely.id}`), 404, 'user_not_found');

    await ok(organiser.delete(`/admin/members/${cafe.id}`));
    expect((await newsOf(viewer)).at(-1)).toEqual(['account_left', organiser.id, cafe.id]);
    expect(await accountsOf(spender)).toEqual([]);
  });

  test("it gets none of the site's credit, of a grant to all or of a reset", async () => {
    const owner = await site.signUp();
    const cafe = await openAccount(owner, 10);
    await ok(organiser.put('/admin/settings', { creditLimit: 50 }));
    await refused(cafe.pay(owner, 11), 400, 'insufficient_funds', 'amount');
    await ok(organiser.post('/admin/grants', { all: true, amount: 5, note: 'n' }));
    expect([await owner.balance(), await cafe.balance()]).toEqual([495, 10]);
    await ok(organiser.post('/admin/grants', { userIDs: [cafe.id], amount: 1, note: 'n' }));
    await ok(organiser.patch(`/admin/members/${cafe.id}`, { creditLimit: 2 }));
    expect((await ok(cafe.pay(owner, 13))).balance).toBe(-2);
    await ok(organiser.patch(`/admin/members/${cafe.id}`, { creditLimit: null }));
    await refused(cafe.pay(owner, 1), 400, 'insufficient_funds', 'amount');

    const balances = (await organiser.get('/admin/balances.csv')).text.split('\r\n');
    expect(balances.find((line) => line.includes(cafe.username))).toMatch(/,shared,no,-2.00$/);

    await ok(organiser.reauthenticate());
    const review = await ok(organiser.post('/admin/operations/review', { kind: 'reset', amount: 100 }));
    await ok(organiser.post('/admin/reset', { balance: 100, note: 'n' }));
    const [reset] = (await ok(organiser.get('/admin/operations?limit=1'))).operations;
    expect(review.total).toBe(reset.total);
    expect([await owner.balance(), await cafe.balance()]).toEqual([100, 0]);
  });
});

test('the books are right after all of this', async () => {
  expect(await faultsOf(site.queries)).toEqual([]);
});
