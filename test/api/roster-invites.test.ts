import { expect, test } from 'vitest';
import { invite as inviteCommand } from '../../src/cli/commands/invite.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { times } from '../support/waiting.ts';

const site = await startSite();
const teacher = await signUpStaff(site);

const lines = (...rows: string[]) => ['Name,Group,Username', ...rows].join('\n');
const send = async (text: string, more = {}, by = teacher) =>
  (await ok(by.post('/admin/roster', { text, ...more }))).people;
const valuesOf = (field: string) => (people) => people.map((person) => person[field]);
const [codesOf, statusesOf, usernamesOf] = ['invite', 'status', 'username'].map(valuesOf);
const join = (invite: string, username = uniqueName(), at = site) =>
  at.visitor().signUp(username, { invite });
const memberOf = async ({ id }) => (await ok(teacher.get(`/admin/members/${id}`))).member;
const check = (invite: string) => ok(site.visitor().post('/signup/invite', { invite }));
const makeLink = async (terms = {}) => (await ok(teacher.post('/admin/invites', terms))).invites[0];
const listed = async (id: number) =>
  (await ok(teacher.get(`/admin/invites?limit=1&lastInviteID=${id + 1}`))).invites[0];
const newestEntry = async () => (await ok(teacher.get('/admin/log?limit=1'))).entries[0];

async function begin(invite: string, at = site) {
  const visitor = at.visitor();
  const response = visitor.device.register(await visitor.signUpOptions(uniqueName(), { invite }));
  return () => visitor.finish(response);
}

test('a link puts people into its group, also while sign-up is open, and the list says who they are', async () => {
  const link = await makeLink({ uses: 2, days: 3, group: ' Chess  club' });
  expect(link).toMatchObject({
    state: 'open',
    uses: 2,
    group: 'Chess club',
    link: `http://localhost:3000/signup#invite=${link.code}`,
  });
  expect(link.dateExpires - link.dateCreated).toBe(3 * 86_400);
  expect(await newestEntry()).toMatchObject({
    action: 'invites_created',
    inviteID: link.id,
    by: { id: teacher.id },
  });
  expect(await check(link.code)).toEqual({ state: 'open', group: 'Chess club' });

  const first = await join(link.code);
  expect(await memberOf(first)).toMatchObject({ groups: ['Chess club'], inviteID: link.id, firstName: null });
  expect(await listed(link.id)).toMatchObject({
    state: 'open',
    code: link.code,
    usesLeft: 1,
    joined: [{ id: first.id }],
  });
  const [second, late] = [await begin(link.code), await begin(link.code)];
  await ok(second());
  await ok(late());
  expect(await listed(link.id)).toMatchObject({ state: 'used', code: null, joinedCount: 2 });
  for (const wrong of [link.code, 'made up'])
    expect(await memberOf(await join(wrong))).toMatchObject({ groups: [], inviteID: null });
});

test('an idempotency key makes its invites once', async () => {
  const make = (terms) => teacher.post('/admin/invites', terms, { 'idempotency-key': 'once' });
  const [one, other] = await times(2, () => ok(make({ count: 2 })));
  expect(one).toEqual(other);
  for (const terms of [{ count: 1 }, { count: 3 }, { count: 2, uses: 2 }])
    await refused(make(terms), 409, 'idempotency_conflict', 'Idempotency-Key');
});

test('revoking races with sign-ups, and nobody joins after it', async () => {
  const strict = await startSite({ databaseUrl: site.databaseUrl, signUp: 'invite' });
  const link = await makeLink({ uses: 20, group: 'Race' });
  const [last, ...finishes] = await times(7, () => begin(link.code, strict));
  await ok(finishes.pop()());
  const [answers] = await Promise.all([
    Promise.all(finishes.map((finish) => finish())),
    ok(teacher.delete(`/admin/invites/${link.id}`)),
  ]);
  await refused(last(), 403, 'invalid_invite', 'invite');
  const joinedCount = 1 + answers.filter(({ status }) => status === 200).length;
  expect(answers.filter(({ status }) => status !== 200 && status !== 403)).toEqual([]);
  expect(await listed(link.id)).toMatchObject({ state: 'revoked', code: null, joinedCount });
  const entry = await newestEntry();
  await ok(teacher.delete(`/admin/invites/${link.id}`));
  expect([entry.action, await newestEntry()]).toEqual(['invite_revoked', entry]);
  await refused(teacher.delete('/admin/invites/999999'), 404, 'invite_not_found');
});

test('the command is logged, and judges its remark by the setting that holds now', async () => {
  const run = async (...args: string[]) => {
    const said = { invites: [], remarks: [] };
    const output = {
      result: (value) => Object.assign(said, value),
      remark: (text) => said.remarks.push(text),
    };
    await inviteCommand({ DATABASE_URL: site.databaseUrl }, args, output);
    return said;
  };
  expect((await run()).remarks[1]).toContain('SIGNUP is open');
  await ok(teacher.put('/admin/settings', { signUp: 'invite' }));
  const { invites, remarks } = await run('--group', 'Shell');
  await ok(teacher.put('/admin/settings', { signUp: 'open' }));
  expect([remarks.length, await check(invites[0].code)]).toEqual([1, { state: 'open', group: 'Shell' }]);
  await run('--revoke', invites[0].code);
  const entry = await newestEntry();
  expect(entry).toMatchObject({ action: 'invite_revoked', commandLine: true });
  expect(await listed(entry.inviteID)).toMatchObject({ state: 'revoked', group: 'Shell' });
});

test('a card greets its person, sets their name and group, and works once', async () => {
  const file = Buffer.from('Class 7\n\nVorname;Nachname\nJosé;García\nTotal;1', 'latin1').toString('base64');
  const preview = await ok(teacher.post('/admin/roster', { file, group: 'Blue', dryRun: true }));
  const person = {
    line: 4,
    firstName: 'José',
    lastName: 'García',
    username: 'jose.garcia',
    group: 'Blue',
    status: 'new',
  };
  expect(preview.people).toEqual([person]);
  expect(preview).toMatchObject({
    headingLine: 3,
    skipped: [{ line: 1 }, { line: 5 }],
    columns: [{ use: 'firstName' }, { use: 'lastName' }],
  });
  const [card] = (await ok(teacher.post('/admin/roster', { file, group: 'Blue' }))).people;
  expect(card).toMatchObject(person);
  expect(await newestEntry()).toMatchObject({ action: 'roster_imported', count: 1, group: 'Blue' });

  await site.signUp('Jose.Garcia');
  const greeted = { firstName: 'José', lastName: 'García', username: 'jose.garcia2' };
  expect(await check(card.invite.toLowerCase())).toEqual({ state: 'open', group: 'Blue', card: greeted });
  const jose = await site.visitor().signUp('pepe', { invite: card.invite, name: 'The Teacher' });
  expect(await memberOf(jose)).toMatchObject({
    displayName: 'José García',
    groups: ['Blue'],
    inviteID: card.inviteID,
  });
  expect([await check(card.invite), await check('made up')]).toEqual([
    { state: 'used' },
    { state: 'unknown' },
  ]);
  expect(await send('José García')).toEqual([
    { ...person, line: 1, username: 'pepe', status: 'joined', userID: jose.id },
  ]);

  expect((await ok(jose.get('/me/export'))).invite).toMatchObject({
    firstName: 'José',
    lastName: 'García',
    group: 'Blue',
  });
  await ok(jose.delete('/me'));
  const row = await site.queries
    .selectFrom('invitations')
    .selectAll()
    .where('id', '=', card.inviteID)
    .executeTakeFirst();
  expect(JSON.stringify([row, await listed(card.inviteID)])).not.toMatch(/jos|garc/i);
  expect(row.name_hash).toBe(null);
});

test("usernames are free of accounts, open cards and each other, and the list's own come first", async () => {
  await site.signUp('Una.Ulm');
  expect(usernamesOf(await send(lines('Una Ulm,A')))).toEqual(['una.ulm2']);
  const text = lines(
    'Una Ulm,B',
    'Una Ulm,B',
    'Vic Vale,B',
    'Wim West,B,Vic.Vale',
    'Xia Xu,B,una.ulm3',
    'Yan Yu,B,una.ulm',
  );
  const usernames = ['una.ulm5', 'una.ulm6', 'vic.vale2', 'Vic.Vale', 'una.ulm3', 'una.ulm4'];
  for (const more of [{ dryRun: true }, {}, {}])
    expect(usernamesOf(await send(text, more))).toEqual(usernames);
});

test('importing again, even at once on two servers, doubles nobody and counts namesakes', async () => {
  const text = lines('Ann Archer,Red', 'Ann Archer,Red', 'Bo Baker,Red');
  const elsewhere = (await startSite({ databaseUrl: site.databaseUrl })).admit(teacher);
  const [first, second] = await Promise.all([send(text), send(text, {}, elsewhere)]);
  expect(codesOf(second)).toEqual(codesOf(first));
  expect(new Set(codesOf(first)).size).toBe(3);

  await join(first[0].invite);
  const third = await send(`${text}\nAnn Archer,red`);
  expect(statusesOf(third)).toEqual(['joined', 'invited', 'invited', 'new']);
  expect(codesOf(third).slice(0, 3)).toEqual([undefined, first[1].invite, first[2].invite]);
  const { cards } = await ok(teacher.get('/admin/cards?group=Red'));
  expect(cards.map(({ code }) => code)).toEqual(codesOf(first).slice(1));
  expect((await ok(teacher.get('/admin/cards/groups'))).groups).toContainEqual({ name: 'Red', count: 2 });
});

test("a namesake in another class's list is another person, and a correction of the same list is not", async () => {
  const first = await send(lines('Cy Cole,7a', 'Di Dorn,7a', 'Rene Eck,7a'));
  const other = lines('Fay Fox,7b', 'Gus Gray,7b');
  await send(other);
  expect(await send(lines('Cy Cole,7c'), { dryRun: true })).toMatchObject([
    { status: 'new', hasNamesake: true },
  ]);
  expect(statusesOf(await send(`${other}\nCy Cole,7b`))).toEqual(['invited', 'invited', 'new']);

  const corrected = await send(lines('Cy Cole,8a', 'Dorn Di,8a', 'René Eck,8a'));
  expect(codesOf(corrected)).toEqual(codesOf(first));
  expect(await check(first[2].invite)).toMatchObject({ group: '8a', card: { firstName: 'René' } });
});

test('a username in the list tells people apart, whatever their names', async () => {
  const [first] = await send(lines('Hal Hunt,9a,hh1'));
  const [namesake, renamed] = await send(lines('Hal Hunt,9a,hh2', 'Harold Hunt,9b,HH1'));
  expect([namesake.status, renamed.invite]).toEqual(['new', first.invite]);
  expect(statusesOf(await send(lines('Hal Hunt,9a,hh3')))).toEqual(['new']);
});

test('columns and the line of headings can be corrected', async () => {
  const people = await send('Ida,Irwin\nJones,Jo', {
    dryRun: true,
    headingLine: 1,
    columns: ['lastName', 'firstName'],
  });
  expect(people).toMatchObject([{ firstName: 'Jo', lastName: 'Jones' }]);
});

test.each([
  ['nothing', {}, 'missing_field', 'file'],
  ['both', { file: 'QQ==', text: 'Ann Archer' }, 'invalid_field', 'text'],
  ['a file that is not in base64', { file: 'Archer, Ann' }, 'invalid_field', 'file'],
  ['a PDF', { file: Buffer.from('%PDF-1.7\n').toString('base64') }, 'unreadable_roster'],
  ['too few columns', { text: lines('Ann Archer,Red'), columns: ['fullName'] }, 'unreadable_roster'],
  ['5,001 people', { text: 'Ann Archer\n'.repeat(5001) }, 'unreadable_roster'],
  ['two million commas', { text: ','.repeat(2_000_000) }, 'unreadable_roster'],
])('%s is refused', async (_name, body, code, field?) => {
  await refused(teacher.post('/admin/roster', body), 400, code, field);
});

test.each([8.5, 13])('a file of %d MB is refused for its size', async (megabytes) => {
  const { body } = await site.app.inject({
    method: 'POST',
    url: '/admin/roster',
    headers: teacher.jar.header,
    payload: { file: Buffer.alloc(megabytes * 1024 * 1024, 'a').toString('base64') },
  });
  expect(JSON.parse(body)).toMatchObject({
    code: 'unreadable_roster',
    error: expect.stringContaining('larger than 8 MB'),
  });
});

test('5,000 people, of whom half share a name, are imported, kept and revoked', async () => {
  const word = (n: number) =>
    [...n.toString(26)].map((digit) => String.fromCharCode(97 + Number.parseInt(digit, 26))).join('');
  const text = lines(
    ...Array.from({ length: 5000 }, (_, n) => `Kim K${n % 2 ? word(n) : ''}son,Year ${n % 50}`),
  );
  const people = await send(text);
  for (const values of [codesOf(people), usernamesOf(people)]) expect(new Set(values).size).toBe(5000);
  expect(codesOf(await send(text))).toEqual(codesOf(people));
  await ok(teacher.get('/admin/cards'));
  const revoke = () => ok(teacher.post('/admin/invites/revoke', { inviteIDs: valuesOf('inviteID')(people) }));
  expect([await revoke(), await revoke()]).toEqual([{ count: 5000 }, { count: 0 }]);
  expect(await check(people[4999].invite)).toEqual({ state: 'unknown' });
}, 60_000);

test('a card is renewed once it is revoked, the secret has changed or it has expired', async () => {
  const text = lines('Lu Lang,Old', 'Mo Marsh,Old', 'Ny North,Old');
  const first = await send(text, { days: 1 });
  await ok(teacher.delete(`/admin/invites/${first[0].inviteID}`));
  expect(statusesOf(await send(text))).toEqual(['renewed', 'invited', 'invited']);
  passSeconds(86_400);
  expect((await listed(first[1].inviteID)).state).toBe('expired');
  const third = await send(text);
  expect([statusesOf(third), usernamesOf(third)]).toEqual([
    ['invited', 'renewed', 'renewed'],
    usernamesOf(first),
  ]);

  const rekeyed = await startSite({
    databaseUrl: site.databaseUrl,
    sessionSecret: 'another secret'.repeat(3),
  });
  const successor = await signUpStaff(rekeyed);
  expect(await ok(successor.get('/admin/cards?group=Old'))).toEqual({ cards: [], count: 3 });
  const fourth = await send(text, {}, successor);
  expect([(await check(third[0].invite)).state, (await check(fourth[0].invite)).state]).toEqual([
    'unknown',
    'open',
  ]);
  expect((await ok(successor.get('/admin/invites?kind=card&group=Old'))).invites).toHaveLength(3);
  expect((await site.audit()).isRight).toBe(true);
});
