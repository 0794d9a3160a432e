import { afterEach, expect, test, vi } from 'vitest';
import { ParticipantClient, StudiesClient, TesseraClient } from '../../src/client/index.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { ORIGIN, startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { CONSENT, createStudy, designOf, join, joinedVisitor } from '../support/studies.ts';

const site = await startSite();
const teacher = await signUpStaff(site);
afterEach(() => vi.useRealTimers());

const pathOf = ({ id }, rest = '') => `/admin/studies/${id}${rest}`;
const change = async (study, changes) => (await ok(teacher.patch(pathOf(study), changes))).study;
const loggedOf = async ({ id }) =>
  (await ok(teacher.get('/admin/log'))).entries
    .flatMap(({ action, studyID }) => (studyID === id ? action : []))
    .reverse();

const FULL = {
  arms: [
    { name: 'Control', weight: 2, settings: {} },
    {
      name: 'Guided',
      weight: 1,
      settings: {
        autofill: false,
        authenticatorAttachment: 'platform',
        hints: ['client-device', 'hybrid'],
        residentKey: 'required',
        userVerification: 'required',
        unsignedDailyLimit: 12.5,
        recoveryPrompt: true,
        explanation: 'Your <b>face</b> stays on this phone. 🔑',
      },
    },
  ],
  seed: 'pilot',
  capacity: 30,
  tasks: [
    { goal: 'pay', text: 'Pay Sam' },
    { goal: 'sign_in', afterSeconds: 86_400 },
  ],
  confederates: [
    { username: 'sam', name: 'Sam Lee', steps: [{ action: 'pay', afterTask: 1, amount: 2, text: 'Thanks' }] },
  ],
  surveyURL: 'https://survey.example/s?who={participant}',
  debriefing: 'Sam was a script.',
  completionCode: 'C0FFEE',
};

test('a study is kept as it was designed, listed, and copied by sending it again', async () => {
  const study = await createStudy(teacher, FULL);
  expect(study).toEqual({
    ...designOf(FULL),
    id: expect.any(Number),
    code: expect.stringMatching(/^\w{4}-\w{4}-\w{4}$/),
    link: `${ORIGIN}/app/study/${study.code}`,
    open: true,
    consentVersion: 1,
    joinedCount: 0,
    dateCreated: expect.any(Number),
    dateKeyDestroyed: null,
  });
  expect(await ok(teacher.get(pathOf(study)))).toEqual({ study });

  const copy = (await ok(teacher.post('/admin/studies', study))).study;
  expect(copy).toMatchObject(FULL);
  expect(copy.code).not.toBe(study.code);
  const first = await ok(teacher.get('/admin/studies?limit=1'));
  expect(first.studies).toEqual([copy]);
  expect(
    (await ok(teacher.get(`/admin/studies?lastStudyID=${first.pagination.lastStudyID}`))).studies,
  ).toEqual([study]);
});

test('what is left out gets its default, and null is as left out', async () => {
  const study = await createStudy(teacher, {
    arms: [{ name: 'A', weight: null, settings: { hints: null } }],
    seed: 7,
  });
  expect(study).toMatchObject({ seed: '7', capacity: null, tasks: [], confederates: [], surveyURL: null });
  expect(study.arms).toEqual([{ name: 'A', weight: 1, settings: {} }]);
  expect((await createStudy(teacher)).seed).not.toBe((await createStudy(teacher)).seed);
});

test('a fault in a design is refused by its path, and changes nothing', async () => {
  const arm = (more) => ({ arms: [{ name: 'A' }, { name: 'B', ...more }] });
  const setting = (name, value) => [`arms[1].settings.${name}`, arm({ settings: { [name]: value } })];
  const actor = (more) => ({ confederates: [{ username: 'kim', name: 'Kim', ...more }] });
  const step = (name, given, code?) => [`confederates[0].steps[0].${name}`, actor({ steps: [given] }), code];
  const study = await createStudy(teacher);
  const before = await ok(teacher.get('/admin/studies'));
  for (const [field, fault, code = 'invalid_field'] of [
    ['name', { name: ' ' }],
    ['consent', { consent: '\n' }],
    ['consent', { consent: 'x'.repeat(20_001) }],
    ['arms', { arms: [] }],
    ['arms', { arms: Array.from({ length: 17 }, (_, place) => ({ name: `A${place}` })) }],
    ['arms[0]', { arms: ['A'] }],
    ['arms[1].name', arm({ name: 'a' })],
    ['arms[1].name', arm({ name: 'B\0' })],
    ['arms[1].name', arm({ name: undefined }), 'missing_field'],
    ['arms[1].weight', arm({ weight: 0 })],
    ['arms[1].autofill', arm({ autofill: true })],
    setting('hints', ['phone']),
    setting('hints', ['hybrid', 'hybrid']),
    setting('userVerification', 'always'),
    setting('unsignedDailyLimit', 0.001),
    setting('explanation', '\ud800'),
    setting('autoFill', true),
    setting('toString', true),
    ['capacity', { capacity: 0 }],
    ['tasks[0].goal', { tasks: [{ goal: 'dance' }] }],
    ['surveyURL', { surveyURL: 'javascript:alert(1)' }],
    ['surveyURL', { surveyURL: 'survey.example' }],
    ['surveyURL', { surveyURL: 'https://me:secret@survey.example' }],
    ['confederates[0].username', actor({ username: 'k m' })],
    ['confederates[0].balance', actor({ balance: -1 })],
    step('amount', { action: 'pay', text: 'Hi' }, 'missing_field'),
    step('amount', { action: 'pay', text: 'Hi', amount: 0 }),
    step('text', { action: 'comment' }, 'missing_field'),
    step('afterTask', { action: 'befriend', afterTask: 1 }),
    step('delay', { action: 'befriend', delay: 5 }),
  ]) {
    await refused(teacher.post('/admin/studies', designOf(fault)), 400, code, field);
    await refused(teacher.patch(pathOf(study), fault), 400, code, field);
  }
  expect(await ok(teacher.get('/admin/studies'))).toEqual(before);
});

test('the experiment is fixed once someone has joined, even if they withdraw', async () => {
  const study = await change(await createStudy(teacher), FULL);
  expect(study).toMatchObject(FULL);
  await ok((await joinedVisitor(site, study)).delete('/study/participant'));
  for (const [field, value] of Object.entries({
    arms: [{ name: 'A' }],
    seed: 'other',
    tasks: [{ goal: 'pay' }],
    confederates: [],
  }))
    await refused(teacher.patch(pathOf(study), { name: 'New', [field]: value }), 409, 'study_started', field);
  const rest = { name: 'Renamed', capacity: null, surveyURL: null, debriefing: 'Thanks.' };
  expect(await change(study, { ...study, ...rest })).toEqual({ ...study, ...rest, joinedCount: 1 });
});

test('each wording of the consent is kept for those who agreed to it', async () => {
  const study = await createStudy(teacher);
  const early = await joinedVisitor(site, study, { consentVersion: 1 });
  expect((await change(study, { consent: CONSENT })).consentVersion).toBe(1);
  expect((await change(study, { consent: 'New words.' })).consentVersion).toBe(2);
  await refused(join(site.visitor(), study, { consentVersion: 1 }), 409, 'consent_changed', 'consentVersion');
  const late = await joinedVisitor(site, study);
  const date = expect.closeTo(Date.now() / 1000, -2);
  expect((await ok(early.get('/study/participant'))).consent).toEqual({ text: CONSENT, version: 1, date });
  expect((await ok(late.get('/study/participant'))).consent).toEqual({
    text: 'New words.',
    version: 2,
    date,
  });
});

test('a closed study admits only those who have joined, until it is opened again', async () => {
  const study = await createStudy(teacher);
  const early = await joinedVisitor(site, study);
  expect((await change(study, { open: false })).open).toBe(false);
  await refused(join(site.visitor(), study), 409, 'study_closed');
  expect((await ok(join(early, study))).participant).toBe(early.participant);
  await change(study, { open: true, name: 'Again' });
  await change(study, { open: true });
  await ok(join(site.visitor(), study));
  expect(await loggedOf(study)).toEqual(['study_created', 'study_closed', 'study_changed', 'study_opened']);
});

test('the key pairs pseudonyms with recruiting ids, until it is destroyed for good', async () => {
  const study = await createStudy(teacher);
  const people = [];
  for (const externalID of ['0012', '=1+1', undefined])
    people.push(await joinedVisitor(site, study, { externalID }));
  const { text } = await teacher.get(pathOf(study, '/key'));
  expect(text.trim().split('\r\n')).toEqual([
    'participant,externalID,completionCode',
    `${people[0].participant},0012,`,
    `${people[1].participant},'=1+1,`,
    `${people[2].participant},,`,
  ]);
  const link = { 'sec-fetch-site': 'cross-site' };
  await refused(teacher.send('GET', pathOf(study, '/key'), undefined, link), 403, 'foreign_origin');

  const destroyed = await ok(teacher.delete(pathOf(study, '/key')));
  expect(destroyed.study).toMatchObject({
    open: false,
    dateKeyDestroyed: expect.any(Number),
    joinedCount: 3,
  });
  expect(await ok(teacher.delete(pathOf(study, '/key')))).toEqual(destroyed);
  await refused(teacher.get(pathOf(study, '/key')), 409, 'key_destroyed');
  await refused(teacher.patch(pathOf(study), { open: true }), 409, 'key_destroyed', 'open');
  // Opening the link again must not bring the id back.
  await ok(join(people[0], study, { externalID: '0012' }));
  const ids = site.queries
    .selectFrom('study_participants')
    .select('external_id')
    .where('study_id', '=', study.id);
  expect(await ids.execute()).toEqual(Array(3).fill({ external_id: null }));
  expect(await loggedOf(study)).toEqual(['study_created', 'study_key_downloaded', 'study_key_destroyed']);
});

test('the typed clients take a study from its design to its deletion', async () => {
  const asTeacher = (url, init) =>
    fetch(url, { ...init, headers: { ...init.headers, ...teacher.jar.header } });
  const studies = new StudiesClient(new TesseraClient({ baseUrl: site.url, fetch: asTeacher }));
  const study = new ParticipantClient(new TesseraClient({ baseUrl: site.url }));
  const { id, code } = await studies.createStudy(designOf(FULL));
  expect(await studies.updateStudy(id, { consent: 'New words.' })).toEqual(await studies.getStudy(id));
  expect((await studies.listStudies({ limit: 1 })).studies).toMatchObject([{ id }]);
  expect(await studies.listConfederates(id)).toMatchObject([{ account: { username: 'sam' } }]);
  const { consentVersion } = await study.getConsent(code);
  const joined = await study.join({ code, consent: true, consentVersion, externalID: 'A1' });
  expect(await study.getParticipation()).toMatchObject({ ...joined, consent: { version: 2 } });
  expect(await (await studies.downloadKey(id)).text()).toContain(`${joined.participant},A1,`);
  expect(await study.withdraw()).toEqual({ ok: true, debriefing: FULL.debriefing });
  expect((await studies.destroyKey(id)).open).toBe(false);
  await studies.deleteStudy(id);
  await expect(studies.getStudy(id)).rejects.toMatchObject({ code: 'study_not_found' });
});

test('deleting needs a recent passkey check, and is logged', async () => {
  const study = await createStudy(teacher);
  passSeconds(600);
  await refused(teacher.delete(pathOf(study)), 403, 'reauthentication_required');
  await ok(teacher.reauthenticate());
  await ok(teacher.delete(pathOf(study)));
  await refused(teacher.delete(pathOf(study)), 404, 'study_not_found');
  await refused(teacher.get(pathOf(study)), 404, 'study_not_found');
  await refused(join(site.visitor(), study), 404, 'study_not_found', 'code');
  expect(await loggedOf(study)).toEqual(['study_created', 'study_deleted']);
});
