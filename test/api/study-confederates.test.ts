import { afterEach, expect, test, vi } from 'vitest';
import { faultsAfter } from '../support/audit-faults.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { createStudy, designOf, joinAndSignUp, runDueCues } from '../support/studies.ts';
import { PATIENTLY } from '../support/waiting.ts';

// The limit is below what a confederate pays here.
const CEILING = { ceiling: 500 };
const site = await startSite({ unsignedDailyLimitHundredths: CEILING.ceiling });
const teacher = await signUpStaff(site);
afterEach(() => vi.useRealTimers());

const reportsOf = async ({ id }) => (await ok(teacher.get(`/admin/studies/${id}/confederates`))).confederates;
const outcomesOf = async (study) =>
  (await reportsOf(study)).flatMap(({ deeds }) =>
    deeds.map(({ action, outcome, count }) => `${action} ${outcome} ${count}`),
  );
const toldOf = async (person) => (await person.notifications()).map(({ type }) => type).reverse();
const payment = (amount: number, more = {}) => ({
  action: 'pay',
  amount,
  text: 'Lunch',
  delaySeconds: 60,
  ...more,
});

async function studyWith(script, more = {}) {
  const study = await createStudy(teacher, {
    confederates: [{ username: uniqueName(), name: 'Sam Lee', ...script }],
    ...more,
  });
  return { study, sam: (await reportsOf(study))[0].account };
}

/** Three servers race for what is due by then. */
function runAfter(seconds: number) {
  passSeconds(seconds);
  return Promise.all([0, 1, 2].map(() => runDueCues(site, CEILING)));
}

test('the server plays a step by itself', async () => {
  const { study } = await studyWith({ steps: [payment(7, { delaySeconds: 0 })] });
  const ada = await joinAndSignUp(site, study);
  await expect.poll(ada.balance, PATIENTLY).toBe(507);
});

test('each step happens at its time, once and in order, however many servers try', async () => {
  const steps = [
    { action: 'befriend', delaySeconds: 60 },
    payment(7),
    { action: 'comment', text: 'Enjoy!', delaySeconds: 60 },
    { action: 'request', amount: 2, text: 'Tip', afterTask: 1, delaySeconds: 30 },
  ];
  const { study, sam } = await studyWith({ steps }, { tasks: [{ goal: 'save_codes' }], capacity: 3 });
  passSeconds(0);
  const people = await Promise.all([0, 1, 2].map(() => joinAndSignUp(site, study)));
  const [ada] = people;
  await runAfter(59);
  expect(await toldOf(ada)).toEqual([]);
  await runAfter(1);
  for (const person of people) {
    expect(await toldOf(person)).toEqual(['friend_request', 'payment_received', 'comment']);
    expect(await person.balance()).toBe(507);
  }
  const [paid] = await ada.idsAt('/transactions?feed=user');
  expect((await ok(ada.get(`/transactions/${paid}/comments`))).comments).toMatchObject([
    { text: 'Enjoy!', author: sam },
  ]);

  await ada.recoveryCodes();
  await ada.recoveryCodes();
  expect(await outcomesOf(study)).toContain('request waiting 1');
  await runAfter(30);
  expect((await ok(ada.get('/transactions/outstanding'))).data).toMatchObject([
    { amount: 2, note: 'Tip', actor: sam },
  ]);
  expect(await outcomesOf(study)).toEqual([
    'befriend done 3',
    'pay done 3',
    'comment done 3',
    'request done 1',
  ]);
  expect((await reportsOf(study))[0].balance).toBe(500);
});

test('a comment is on the latest transaction that the confederate may see', async () => {
  const { study } = await studyWith({ steps: [{ action: 'comment', text: 'Nice', delaySeconds: 60 }] });
  const [ada, bo] = [await joinAndSignUp(site, study), await joinAndSignUp(site, study)];
  const paid = [];
  for (const audience of ['public', 'public', 'friends', 'private'])
    paid.push(await ok(ada.pay(teacher, 1, { audience })));
  await ok(bo.pay(teacher, 1));
  await runAfter(60);
  const counts = [];
  for (const { id } of paid) counts.push((await ok(ada.get(`/transactions/${id}/comments`))).comments.length);
  expect(counts).toEqual([0, 1, 0, 0]);
  expect(await outcomesOf(study)).toEqual(['comment done 1', 'comment transaction_not_found 1']);
});

test.each([
  ['approve', 'settled', 508],
  ['deny', 'denied', 500],
])(
  "one that is to %s answers only its own participants' requests and friend requests",
  async (answer, status, balance) => {
    const { study, sam } = await studyWith({ answer, answerDelaySeconds: 60 });
    const [ada, fickle] = [await joinAndSignUp(site, study), await joinAndSignUp(site, study)];
    const people = [ada, fickle, await joinAndSignUp(site, await createStudy(teacher)), await site.signUp()];
    const requests = [];
    for (const person of people) {
      requests.push(await ok(person.request(sam, 8)));
      await ok(person.relate(sam, 'friend'));
    }
    await ok(fickle.answer(requests[1], 'cancel'));
    for (const wish of ['none', 'friend', 'none']) await ok(fickle.relate(sam, wish));
    await runAfter(60);
    const ends = [];
    for (const [place, person] of people.entries())
      ends.push([
        (await ok(person.get(`/transactions/${requests[place].id}`))).status,
        (await ok(person.get(`/profiles/${sam.id}`))).profile.relationship,
      ]);
    expect(ends).toEqual([
      [status, 'friend'],
      ['cancelled', 'none'],
      ['pending', 'youRequested'],
      ['pending', 'youRequested'],
    ]);
    expect(await ada.balance()).toBe(balance);
    expect(await outcomesOf(study)).toEqual([
      'accept_friend done 1',
      'accept_friend relationship_changed 1',
      `${answer} done 1`,
      `${answer} not_pending 1`,
    ]);
  },
);

test('a step that cannot be done is recorded or dropped, and holds up no other', async () => {
  const { study, sam } = await studyWith({
    balance: 10,
    steps: [payment(11), payment(1), { action: 'befriend', delaySeconds: 60 }],
  });
  const [blocker, leaver, suspended, ada] = await Promise.all(
    [0, 1, 2, 3].map(() => joinAndSignUp(site, study)),
  );
  await ok(blocker.relate(sam, 'blocked'));
  await ok(leaver.delete('/study/participant'));
  await ok(teacher.patch(`/admin/members/${suspended.id}`, { suspended: true }));
  await runAfter(60);
  expect([await blocker.balance(), await leaver.balance(), await ada.balance()]).toEqual([500, 500, 501]);
  expect(await outcomesOf(study)).toEqual([
    ...['account_suspended', 'insufficient_funds', 'user_blocked'].map((outcome) => `pay ${outcome} 1`),
    ...['pay', 'befriend'].flatMap((action) =>
      ['account_suspended', 'done', 'user_blocked'].map((outcome) => `${action} ${outcome} 1`),
    ),
  ]);

  const late = await joinAndSignUp(site, study);
  await ok(teacher.delete(`/admin/members/${sam.id}`));
  await runAfter(60);
  expect(await toldOf(late)).toEqual([]);
  expect((await outcomesOf(study)).filter((line) => line.includes('confederate_deleted'))).toHaveLength(3);
  await ok(teacher.patch(`/admin/studies/${study.id}`, { ...study, capacity: 50 }));
});

test('it looks like anyone to members, is marked for staff, and nobody can get into it', async () => {
  const { sam } = await studyWith({});
  const member = await site.visitor().signUp(uniqueName(), { name: 'Sam Lee' });
  const profileOf = async ({ id }) => (await ok(site.visitor().get(`/profiles/${id}`))).profile;
  expect(await profileOf(sam)).toEqual({ ...(await profileOf(member)), id: sam.id, username: sam.username });
  expect((await member.get(`/profiles?query=${sam.username}`)).text).toContain(`"id":${sam.id}`);
  const moderator = await signUpStaff(site, 'moderator');
  expect((await ok(moderator.get(`/admin/members/${sam.id}`))).member).toEqual({ ...sam, confederate: true });
  expect((await ok(teacher.get(`/admin/members/${member.id}`))).member.confederate).toBeUndefined();

  await refused(teacher.post(`/admin/members/${sam.id}/recovery`), 403, 'not_allowed');
  await refused(
    teacher.patch(`/admin/members/${sam.id}`, { role: 'moderator' }),
    400,
    'invalid_field',
    'role',
  );
  await refused(
    site.visitor().post('/signup/public-key/challenge', { username: sam.username }),
    409,
    'username_taken',
    'username',
  );
  await refused(teacher.send('GET', '/me', undefined, { 'acting-as': `${sam.id}` }), 403, 'not_allowed');
  expect(await faultsAfter(site, `update profiles set role = 'moderator' where user_id = ${sam.id}`)).toEqual(
    [`Account ${sam.id} is a confederate, yet has a staff role.`],
  );
  expect(
    await faultsAfter(site, `update profiles set is_confederate = 1 where user_id = ${member.id}`),
  ).toEqual([`Account ${member.id} is a confederate, yet has a passkey, a recovery code or a sign-in.`]);
  expect(
    await faultsAfter(site, `update study_confederates set user_id = ${member.id} where user_id = ${sam.id}`),
  ).toEqual([`Account ${member.id} is in a study's script, yet is no confederate.`]);
});

test("a script can share another study's account, and never takes a member's", async () => {
  const { study, sam } = await studyWith({ balance: 10 });
  const naming = (username, name = 'Sam Lee') => designOf({ confederates: [{ username, name, balance: 5 }] });
  const before = await ok(teacher.get('/admin/studies'));
  await refused(
    teacher.post('/admin/studies', naming(teacher.username)),
    409,
    'username_taken',
    'confederates[0].username',
  );
  await refused(
    teacher.post('/admin/studies', naming(sam.username, 'Kim')),
    400,
    'invalid_field',
    'confederates[0].name',
  );
  expect(await ok(teacher.get('/admin/studies'))).toEqual(before);

  const copy = (await ok(teacher.post('/admin/studies', naming(sam.username.toUpperCase())))).study;
  expect(await reportsOf(copy)).toEqual([{ account: sam, balance: 15, deeds: [] }]);
  await ok(teacher.delete(`/admin/studies/${study.id}`));
  await ok(teacher.patch(`/admin/studies/${copy.id}`, naming(sam.username, 'Kim')));
  expect(await reportsOf(copy)).toMatchObject([{ account: { id: sam.id, displayName: 'Kim' }, balance: 15 }]);
});

test('its money follows the design, by grants and charges that the log shows and the audit accepts', async () => {
  const { study, sam } = await studyWith({ steps: [payment(0.1), payment(0.2)] });
  for (const changes of [{ capacity: 10 }, { name: 'Renamed' }, { capacity: 20 }, { confederates: [] }])
    await ok(teacher.patch(`/admin/studies/${study.id}`, changes));
  const { entries } = await ok(teacher.get(`/admin/log?userID=${sam.id}`));
  expect(entries.reverse().map(({ action, amount, by }) => [action, amount, by.id])).toEqual([
    ['confederate_created', undefined, teacher.id],
    ['grant', 800, teacher.id],
    ['charge', 297, teacher.id],
    ['grant', 3, teacher.id],
    ['charge', 506, teacher.id],
  ]);
  const { isRight, report } = await site.audit();
  expect(isRight, report).toBe(true);
});
