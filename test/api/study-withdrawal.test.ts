import { expect, test, vi } from 'vitest';
import { CATALOG } from '../../src/database/catalog.ts';
import { RelyingParty } from '../../src/webauthn/index.ts';
import { ok, refused } from '../support/caller.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { CONSENT, createOneArmStudy, join, joinAndSignUp, joinedVisitor } from '../support/studies.ts';

const site = await startSite();
const second = await startSite({ databaseUrl: site.databaseUrl });
const teacher = await signUpStaff(site);

const OF_THE_DESIGN = ['study_consents', 'study_arms', 'study_confederates'];
const RECORDED = CATALOG.map(({ name }) => name).filter(
  (name) => name.startsWith('study_') && !OF_THE_DESIGN.includes(name),
);
const EVENTS = { events: [{ ceremony: 'sign_in', method: 'button', outcome: 'cancelled', durationMs: 900 }] };

const newStudy = (more = {}) =>
  createOneArmStudy(
    teacher,
    { unsignedDailyLimit: 5 },
    {
      tasks: [{ goal: 'pay', text: 'Pay someone' }],
      confederates: [{ username: 'sam', name: 'Sam', steps: [{ action: 'befriend', delaySeconds: 3600 }] }],
      debriefing: 'Sam was a script.',
      ...more,
    },
  );

/** Each test leaves these tables empty for the next. */
async function filledTables() {
  const filled = [];
  for (const name of RECORDED)
    if (await site.queries.selectFrom(name).selectAll().executeTakeFirst()) filled.push(name);
  return filled;
}

const withdrawalsOf = async ({ id }) =>
  (
    await site.queries
      .selectFrom('study_arms')
      .select('withdrawn_count')
      .where('study_id', '=', id)
      .executeTakeFirst()
  )?.withdrawn_count;

async function busyParticipant(study) {
  const person = await joinAndSignUp(site, study, { externalID: uniqueName() });
  await ok(person.post('/study/events', EVENTS));
  await ok(person.pay(teacher, 1));
  await refused(person.pay(teacher, 6), 403, 'signature_required', 'amount');
  expect(await filledTables()).toEqual(RECORDED);
  return person;
}

test('a participant sees their consent, their tasks and the ending, and their export has what is recorded', async () => {
  const study = await newStudy({ surveyURL: 'https://survey.example/s', completionCode: 'DONE' });
  const ada = await joinedVisitor(site, study, { externalID: 'prolific-7' });
  const shown = {
    participant: ada.participant,
    settings: { unsignedDailyLimit: 5 },
    studyName: study.name,
    consent: { text: CONSENT, version: 1, date: expect.any(Number) },
  };
  const task = { number: 1, goal: 'pay', text: 'Pay someone', dateAvailable: null, dateDone: null };
  expect(await ok(ada.get('/study/participant'))).toEqual({ ...shown, hasAccount: false, tasks: [task] });
  await ada.signUp(uniqueName());
  expect((await ok(ada.get('/study/participant'))).ending).toBeUndefined();
  await ok(ada.pay(teacher, 1));
  const date = expect.any(Number);
  const surveyURL = `https://survey.example/s?participant=${ada.participant}`;
  const done = await ok(ada.get('/study/participant'));
  expect(done).toEqual({
    ...shown,
    hasAccount: true,
    tasks: [{ ...task, dateAvailable: date, dateDone: date }],
    ending: { date, completionCode: 'DONE', surveyURL, debriefing: 'Sam was a script.' },
  });
  const { records } = await ok(ada.get('/study/participant/records'));
  expect(records).toMatchObject({ externalID: 'prolific-7', actions: [{ action: 'pay' }] });
  const exported = await ada.get('/me/export');
  expect(exported.body.study).toEqual({ ...done, records });
  expect(exported.text).not.toContain(study.arms[0].name);
  expect(await ok(teacher.get('/me/export'))).not.toHaveProperty('study');

  // Whoever knows the recruiting id gets the cookie, and nothing of the account's.
  const other = await joinedVisitor(site, study, { externalID: 'prolific-7' });
  expect(await ok(other.get('/study/participant'))).toEqual({ ...shown, hasAccount: true, tasks: [] });
  await refused(other.delete('/study/participant'), 401, 'not_signed_in');
  const recovering = site.elsewhere(ada);
  await ok(recovering.recover((await ada.recoveryCodes())[0]));
  await refused(recovering.delete('/study/participant'), 401, 'not_signed_in');
  await refused(
    ada.send('DELETE', '/study/participant', undefined, { 'expected-user-id': `${teacher.id}` }),
    409,
    'account_changed',
  );
  await ok(ada.delete('/study/participant'));
});

test('a withdrawal erases every row, lifts the arm, keeps the account and frees no place', async () => {
  const study = await newStudy({ capacity: 1 });
  const ada = await busyParticipant(study);
  expect(await ok(ada.delete('/study/participant'))).toEqual({ ok: true, debriefing: 'Sam was a script.' });
  expect(ada.jar.header.cookie).not.toContain('tessera_study');
  await ok(ada.pay(teacher, 6));
  await ok(ada.signIn());
  await refused(ada.delete('/study/participant'), 403, 'not_participant');
  await refused(join(ada, study), 409, 'study_full');
  expect([await filledTables(), await withdrawalsOf(study)]).toEqual([[], 1]);
});

test.each([
  ['its owner', (person) => person.delete('/me')],
  ['an organiser', ({ id }) => teacher.delete(`/admin/members/${id}`)],
])('an account that %s deletes is withdrawn', async (_who, remove) => {
  const study = await newStudy();
  await ok(remove(await busyParticipant(study)));
  expect([await filledTables(), await withdrawalsOf(study)]).toEqual([[], 1]);
});

test('nothing that races a withdrawal is left behind, and it counts once', async () => {
  const study = await newStudy();
  const [ada, visitor] = [await busyParticipant(study), await joinedVisitor(site, study)];
  const racing = (caller) => [
    caller.post('/study/events', EVENTS),
    caller.delete('/study/participant'),
    caller.post('/study/events', EVENTS),
  ];
  const answers = await Promise.all([
    ...[site, second].flatMap((server) => [
      server.admit(ada).pay(teacher, 1),
      server.elsewhere(ada).signIn(),
    ]),
    ...[ada, visitor].flatMap((person) => [site, second].flatMap((server) => racing(server.admit(person)))),
  ]);
  for (const { status, text } of answers) expect(status, text).toBeLessThan(500);
  expect([await filledTables(), await withdrawalsOf(study)]).toEqual([[], 2]);
});

test("a sign-in that a withdrawal overtakes is not marked as a participant's", async () => {
  const ada = await joinAndSignUp(site, await newStudy());
  const { verifyAuthentication } = RelyingParty.prototype;
  vi.spyOn(RelyingParty.prototype, 'verifyAuthentication').mockImplementationOnce(async function (...given) {
    await ok(ada.delete('/study/participant'));
    return verifyAuthentication.apply(this, given);
  });
  await ok(ada.signIn());
  const marks = site.queries.selectFrom('sessions').select('in_study').where('user_id', '=', ada.id);
  expect(await marks.execute()).toEqual([{ in_study: null }]);
});

test('deleting a study erases all of it and frees its participants', async () => {
  const study = await newStudy();
  const ada = await busyParticipant(study);
  await ok(teacher.delete(`/admin/studies/${study.id}`));
  await ok(ada.pay(teacher, 6));
  expect(await filledTables()).toEqual([]);
  for (const name of OF_THE_DESIGN)
    expect(
      await site.queries.selectFrom(name).selectAll().where('study_id', '=', study.id).execute(),
    ).toEqual([]);
  expect((await site.audit()).isRight).toBe(true);
});
