import { describe, expect, test } from 'vitest';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { setRole } from '../support/commands.ts';
import { startSite } from '../support/site.ts';
import { groupOf, signUpStaff } from '../support/staff.ts';

const site = await startSite();
const teacher = await signUpStaff(site);
const moderator = await signUpStaff(site, 'moderator');

const pathOf = ({ id }, rest = '') => `/admin/members/${id}${rest}`;
const logOf = async ({ id }) => (await ok(teacher.get(`/admin/log?userID=${id}`))).entries;

test('the first organiser needs the code, and there is only one first', async () => {
  const setupCode = 'correct horse battery staple';
  const fresh = await startSite({ setupCode });
  const people = await fresh.signUpMany(3);
  const become = (person, code = setupCode) => person.post('/me/organiser', { code });
  await refused(people[0].get('/admin/members'), 403, 'not_allowed');
  for (const wrong of ['', 'correct horse', setupCode.toUpperCase()])
    await refused(become(people[0], wrong), 403, 'not_allowed', 'code');
  const answers = await Promise.all(people.map((person) => become(person)));
  expect(countStatuses(answers)).toEqual({ 200: 1, 403: 2 });
  expect(answers.find(({ status }) => status === 200).body.profile).toMatchObject({
    role: 'organiser',
    relationship: 'me',
  });
});

describe('the list', async () => {
  const school = await startSite();
  const join = (username, name) => school.visitor().signUp(username, { name });
  const [zoe, emile, bo, ann] = [
    await join('u1', 'Zoë'),
    await join('u2', 'émile'),
    await join('u3', 'Bo'),
    await join('u4', 'Ann Bo'),
  ];
  await ok((await join('u5', 'Aaron')).delete('/me'));
  await setRole(school, zoe, 'organiser');
  await setRole(school, ann, 'moderator');
  await groupOf(zoe, [emile, bo], 'Blue');
  await ok(zoe.post('/admin/charges', { userIDs: [bo.id], amount: 501, note: 'n' }));
  await ok(zoe.patch(pathOf(emile), { suspended: true }));
  await ok(bo.relate(zoe, 'blocked'));

  async function listed(query: string) {
    const ids = [];
    for (let last = ''; ; ) {
      const { members, pagination } = await ok(zoe.get(`/admin/members?${query}&limit=1&lastUserID=${last}`));
      if (pagination.lastUserID === null) return ids;
      ids.push(members[0].id);
      last = pagination.lastUserID;
    }
  }

  test.each([
    ['', [zoe, emile, bo, ann]],
    ['order=newest', [ann, bo, emile, zoe]],
    ['order=name', [ann, bo, emile, zoe]],
    ['order=poorest', [bo, zoe, emile, ann]],
    ['order=richest', [ann, emile, zoe, bo]],
    ['group=BLUE&order=name', [bo, emile]],
    ['group=Red', []],
    ['query=bo', [bo, ann]],
    ['query=bo&group=Blue&order=richest', [bo]],
    ['query=nobody', []],
    ['only=staff', [zoe, ann]],
    ['only=suspended', [emile]],
    ['only=overdrawn', [bo]],
  ])('with "%s" is paged in its order, whoever has blocked the organiser', async (query, people) => {
    expect(await listed(query)).toEqual(people.map(({ id }) => id));
  });

  test('tells a moderator nothing of money, not even by its order', async () => {
    const shownTo = async (staff) => (await ok(staff.get('/admin/members?group=Blue'))).members;
    const person = { id: bo.id, username: 'u3', firstName: null, lastName: null, displayName: 'Bo' };
    expect(await shownTo(ann)).toEqual([expect.objectContaining({ suspended: true }), person]);
    expect((await shownTo(zoe))[1]).toMatchObject({
      ...person,
      balance: -1,
      groups: ['Blue'],
      suspended: false,
      passkeysCount: 1,
    });
    for (const query of ['order=richest', 'order=poorest', 'only=overdrawn'])
      await refused(ann.get(`/admin/members?${query}`), 403, 'not_allowed');
  });
});

describe('a role', () => {
  test('needs a fresh check, shows wherever its holder does, and ends at once', async () => {
    const [person, other] = await site.signUpMany(2);
    passSeconds(301);
    await refused(teacher.patch(pathOf(person), { role: 'moderator' }), 403, 'reauthentication_required');
    await ok(teacher.reauthenticate());
    await ok(teacher.patch(pathOf(person), { role: 'moderator' }));
    await ok(person.get('/admin/members'));
    expect((await ok(other.pay(person, 1))).target.role).toBe('moderator');
    expect((await ok(other.get(`/profiles?query=${person.username}`))).profiles[0].role).toBe('moderator');
    await ok(teacher.patch(pathOf(person), { role: 'member' }));
    await refused(person.get('/admin/members'), 403, 'not_allowed');
    expect(await person.me()).not.toHaveProperty('role');
    expect((await person.notifications())[0]).toMatchObject({ type: 'role_changed', by: { id: teacher.id } });
    expect(await logOf(moderator)).toEqual([
      {
        id: expect.any(Number),
        date: expect.any(Number),
        action: 'role_changed',
        role: 'moderator',
        commandLine: true,
        member: expect.anything(),
      },
    ]);
  });

  test('of the last organiser who can sign in cannot be lost, also in a race', async () => {
    const own = await startSite();
    const [one, other] = [await signUpStaff(own), await signUpStaff(own)];
    await ok(one.patch(pathOf(other), { suspended: true }));
    await refused(one.patch(pathOf(one), { role: 'moderator' }), 409, 'last_organiser');
    await refused(one.patch(pathOf(one), { suspended: true }), 409, 'last_organiser');
    await refused(one.delete(pathOf(one)), 409, 'last_organiser');
    await refused(one.delete('/me'), 409, 'last_organiser');
    expect(await one.balance()).toBe(500);

    await ok(one.patch(pathOf(other), { suspended: false }));
    await ok(other.signIn());
    const racing = await Promise.all([
      one.patch(pathOf(other), { role: 'member' }),
      other.patch(pathOf(one), { role: 'member' }),
    ]);
    expect(countStatuses(racing)).toEqual({ 200: 1, 403: 1 });
  });

  test('of moderator suspends members, and changes nothing else', async () => {
    const person = await site.signUp();
    for (const change of [
      { role: 'organiser' },
      { groups: [] },
      { firstName: 'X' },
      { creditLimit: 1 },
      { suspended: true, lastName: 'X' },
    ])
      await refused(moderator.patch(pathOf(person), change), 403, 'not_allowed');
    await refused(moderator.patch(pathOf(await signUpStaff(site)), { suspended: true }), 403, 'not_allowed');
    expect((await ok(moderator.patch(pathOf(person), { suspended: true }))).member).not.toHaveProperty(
      'balance',
    );
    await refused(person.get('/me'), 401, 'not_signed_in');
    expect(await logOf(person)).toMatchObject([{ action: 'member_suspended', by: { id: moderator.id } }]);
  });
});

test('changes to a member happen all or none, and only real ones are logged', async () => {
  const person = await site.visitor().signUp('renamed', { name: 'Rude' });
  await refused(
    teacher.patch(pathOf(person), { firstName: 'Ola', groups: [' '] }),
    400,
    'invalid_field',
    'groups',
  );
  await refused(teacher.patch(pathOf({ id: 0 }), { firstName: 'Mint' }), 404, 'user_not_found');
  expect((await person.me()).displayName).toBe('Rude');
  const changes = { firstName: 'Ola', lastName: 'Nordmann', groups: ['Chess 10', 'Chess 9', 'chess  9'] };
  await ok(teacher.patch(pathOf(person), changes));
  expect((await ok(teacher.patch(pathOf(person), changes))).member).toMatchObject({
    displayName: 'Ola Nordmann',
    groups: ['Chess 9', 'Chess 10'],
  });
  expect((await ok(teacher.get('/admin/members?query=nordman'))).members).toMatchObject([{ id: person.id }]);
  expect((await logOf(person)).map(({ action }) => action)).toEqual(['groups_changed', 'member_renamed']);
  await ok(teacher.patch(pathOf(person), { groups: ['Chess 9'] }));
  expect((await ok(teacher.get('/admin/groups'))).groups).toEqual([{ name: 'Chess 9', count: 1 }]);
});

describe('a recovery link', () => {
  const issue = (organiser, person) => ok(organiser.post(pathOf(person, '/recovery')));

  test('lets its holder in, and the person is told who made it', async () => {
    await ok(teacher.reauthenticate());
    const person = await site.signUp();
    const { code, link } = await issue(teacher, person);
    expect(link).toBe(`http://localhost:3000/recovery#username=${person.username}&code=${code}`);
    expect(await person.notifications()).toMatchObject([{ type: 'recovery_issued', by: { id: teacher.id } }]);
    expect(JSON.stringify(await logOf(person))).not.toContain(code);
    await ok(site.visitor().recover(code, person.username));
    await ok(teacher.patch(pathOf(person), { suspended: true }));
    await refused(teacher.post(pathOf(person, '/recovery')), 409, 'member_suspended');
  });

  test("stops working when its organiser loses the role, while another's goes on", async () => {
    const [former, one, other] = [await signUpStaff(site), ...(await site.signUpMany(2))];
    const { code } = await issue(former, one);
    await issue(former, other);
    const kept = await issue(teacher, other);
    await setRole(site, former, 'member');
    await refused(site.visitor().recover(code, one.username), 401, 'invalid_recovery_code');
    await ok(site.visitor().recover(kept.code, other.username));
  });
});

test('deleting a member erases them as their own deletion would, and settles their debt', async () => {
  const [person, other] = await site.signUpMany(2);
  const group = await groupOf(teacher, [person]);
  await ok(teacher.post('/admin/charges', { group, amount: 510, note: 'n' }));
  await ok(other.request(person, 1));
  await ok(teacher.delete(pathOf(person)));
  await refused(teacher.delete(pathOf(person)), 404, 'user_not_found');
  await refused(person.signIn(), 401, 'unknown_credential');
  expect(await other.idsAt('/transactions/outstanding')).toEqual([]);
  expect((await logOf(person)).slice(0, 2)).toMatchObject([
    { action: 'member_deleted', by: { id: teacher.id }, member: { deleted: true } },
    { action: 'debt_written_off', amount: 10 },
  ]);
  expect(await site.audit()).toMatchObject({ isRight: true });
});
