import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { armAt } from '../../src/studies/joining/assignment.ts';
import { enrolAll } from '../../src/studies/joining/enrolling.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { statementsOf } from '../support/statements.ts';
import { CONSENT, createStudy, join, joinedVisitor } from '../support/studies.ts';

const site = await startSite();
const second = await startSite({ databaseUrl: site.databaseUrl });
const teacher = await signUpStaff(site);

const WEIGHTS = [3, 1, 1];
const arms = WEIGHTS.map((weight, arm) => ({
  name: `Arm ${arm}`,
  weight,
  settings: { explanation: `${arm}` },
}));
const joinedCountOf = async ({ id }) => (await ok(teacher.get(`/admin/studies/${id}`))).study.joinedCount;
const consentOf = (visitor, { code }) => visitor.get(`/study/consent?code=${code}`);
const atOnce = (count: number, study, more = {}) =>
  Promise.all(
    Array.from({ length: count }, (_, place) => join((place % 2 ? site : second).visitor(), study, more)),
  );

test('nothing is recorded, and no cookie set, without a consent of exactly true', async () => {
  const study = await createStudy(teacher);
  const visitor = site.visitor();
  expect(await ok(consentOf(visitor, { code: study.code.toLowerCase() }))).toEqual({
    name: study.name,
    consent: CONSENT,
    consentVersion: 1,
    status: 'open',
    joined: false,
  });
  for (const consent of [false, 'true', 1, {}])
    await refused(join(visitor, study, { consent }), 400, 'invalid_field', 'consent');
  await refused(join(visitor, study, { consent: undefined }), 400, 'missing_field', 'consent');
  await refused(join(visitor, study, { externalID: 'é'.repeat(201) }), 400, 'invalid_field', 'externalID');
  await refused(consentOf(visitor, { code: 'NONE' }), 404, 'study_not_found', 'code');
  await refused(visitor.get('/study/participant'), 403, 'not_participant');
  expect(visitor.jar.header).toEqual({});
  expect(await joinedCountOf(study)).toBe(0);
  await ok(join(visitor, study, { externalID: '😀'.repeat(200) }));
  expect((await ok(consentOf(visitor, study))).joined).toBe(true);
});

test('a class that joins at once on two servers gets the seeded order, and no place beyond the capacity', async () => {
  const study = await createStudy(teacher, { arms, seed: 'class', capacity: 200 });
  const answers = await atOnce(210, study);
  expect(countStatuses(answers)).toEqual({ 200: 200, 409: 10 });
  const told = new Map(answers.map(({ body }) => [body.participant, Number(body.settings?.explanation)]));
  const stored = await site.queries
    .selectFrom('study_participants')
    .select('pseudonym')
    .where('study_id', '=', study.id)
    .orderBy('id')
    .execute();
  const drawn = stored.map(({ pseudonym }) => told.get(pseudonym));
  expect(drawn).toEqual(Array.from({ length: 200 }, (_, place) => armAt('class', WEIGHTS, place)));
  expect(WEIGHTS.map((_, arm) => drawn.filter((other) => other === arm).length)).toEqual([120, 40, 40]);
  await refused(join(site.visitor(), study), 409, 'study_full');
  expect((await ok(consentOf(site.visitor(), study))).status).toBe('full');

  await ok(teacher.delete(`/admin/studies/${study.id}`));
  const left = site.queries.selectFrom('study_participants').select('id').where('study_id', '=', study.id);
  expect(await left.execute()).toEqual([]);
});

test('newcomers who arrive together share their statements, so the study is locked only briefly', async () => {
  const { id: studyId } = await createStudy(teacher);
  const newcomer = () => ({ studyId, externalId: Buffer.from(randomUUID()), tokens: [randomUUID()] });
  const counts = [];
  for (const length of [2, 32]) {
    const enrol = (transaction) => enrolAll(transaction, Array.from({ length }, newcomer));
    const statements = await statementsOf(() => site.database.transaction(enrol));
    counts.push(statements.length);
  }
  expect(counts[1]).toBe(counts[0]);
  expect(await joinedCountOf({ id: studyId })).toBe(34);
});

test.each([{ externalID: 'prolific-1' }, { joinKey: 'a-secret-of-enough-letters' }])(
  'one person who joins many times at once gets one arm: %o',
  async (same) => {
    const study = await createStudy(teacher, { arms, capacity: 1 });
    const answers = await Promise.all((await atOnce(8, study, same)).map(ok));
    expect(answers).toEqual(Array(8).fill(answers[0]));
    expect(await joinedCountOf(study)).toBe(1);
  },
);

test('a browser stays the same participant, also after joining another study, until someone else uses it', async () => {
  const [pilot, real] = [await createStudy(teacher), await createStudy(teacher)];
  const browser = await joinedVisitor(site, pilot);
  const joinAs = async (study, more = {}) => (await ok(join(browser, study, more))).participant;
  const knownAs = async () => (await ok(browser.get('/study/participant'))).participant;
  const inReal = await joinAs(real);
  expect([await knownAs(), await joinAs(pilot), await knownAs()]).toEqual([
    inReal,
    browser.participant,
    browser.participant,
  ]);
  expect(await joinAs(pilot, { externalID: 'first' })).toBe(browser.participant);

  const others = [await joinAs(pilot, { externalID: 'First' }), await joinAs(pilot, { someoneElse: true })];
  expect(await knownAs()).toBe(others[1]);
  expect(new Set([browser.participant, ...others]).size).toBe(3);
  expect(await joinAs(pilot, { externalID: 'first' })).toBe(browser.participant);
  expect([await joinedCountOf(pilot), await joinedCountOf(real)]).toEqual([3, 1]);
});

test("only a participant's latest 20 browsers are known", async () => {
  const study = await createStudy(teacher);
  const first = await joinedVisitor(site, study, { externalID: 'restless' });
  await atOnce(19, study, { externalID: 'restless' });
  await ok(first.get('/study/participant'));
  await atOnce(1, study, { externalID: 'restless' });
  await refused(first.get('/study/participant'), 403, 'not_participant');
});

test('a closed site admits nobody, and on shared computers the cookie ends with the browser', async () => {
  const study = await createStudy(teacher);
  const cookieOf = async () => (await join(site.visitor(), study)).headers.get('set-cookie');
  expect(await cookieOf()).toMatch(
    /^tessera_study=[\w-]{43}; Max-Age=31536000; Path=\/; HttpOnly; SameSite=Lax$/,
  );
  await ok(teacher.put('/admin/settings', { sharedDevices: true }));
  expect(await cookieOf()).toMatch(/^tessera_study=[\w-]{43}; Path=\/;/);
  await ok(teacher.put('/admin/settings', { signUp: 'closed' }));
  expect((await ok(consentOf(site.visitor(), study))).status).toBe('signup_closed');
  await refused(join(site.visitor(), study), 403, 'signup_closed');
  expect(await joinedCountOf(study)).toBe(2);
});

test("a class's joining and its reports use up neither each other's allowance nor that of the pages", async () => {
  const limited = await startSite({ rateLimit: true });
  const visitor = limited.visitor();
  const answers = [
    await join(visitor, { code: 'UNKNOWN' }),
    await visitor.post('/study/events', { events: [] }),
    await visitor.get('/site'),
  ];
  expect(answers.map(({ headers }) => headers.get('x-ratelimit-remaining'))).toEqual(Array(3).fill('1199'));
});
