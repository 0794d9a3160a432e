// Participants are held to their arms, and nobody else is.
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SignUpQueue } from '../../src/accounts/ceremonies/sign-up-queue.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { setRole } from '../support/commands.ts';
import { openAccount } from '../support/shared-accounts.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { createOneArmStudy, joinAndSignUp, joinedVisitor } from '../support/studies.ts';

const NO_PIN = { flags: { userVerified: false } };
const STRICT = {
  userVerification: 'required',
  residentKey: 'required',
  authenticatorAttachment: 'cross-platform',
  hints: ['security-key'],
};

// Two servers on one database. One requires user verification, as is the default, and the other does not.
const site = await startSite({ unsignedDailyLimitHundredths: 5000 });
const laxSite = await startSite({
  databaseUrl: site.databaseUrl,
  userVerification: 'discouraged',
  hints: ['client-device', 'hybrid'],
});
const organiser = await signUpStaff(site);
const strictStudy = await createOneArmStudy(organiser, STRICT);
const weakStudy = await createOneArmStudy(organiser, { userVerification: 'discouraged' });

const studyOf = async (caller) => (await ok(caller.get('/site'))).study;
const hasCookie = ({ jar }) => /tessera_study=[\w-]/.test(jar.header.cookie ?? '');
const asked = ({ userVerification, hints }) => ({ userVerification, hints });

async function withSignUpMode(signUp: string) {
  await ok(organiser.put('/admin/settings', { signUp }));
  onTestFinished(() => ok(organiser.put('/admin/settings', { signUp: 'open' })));
}

/** Runs `change` once the next sign-up has been verified, and before its transaction begins. */
function overtakeSignUp(change) {
  const { run } = SignUpQueue.prototype;
  const spy = vi.spyOn(SignUpQueue.prototype, 'run').mockImplementationOnce(async function (...call) {
    await change();
    return run.apply(this, call);
  });
  onTestFinished(() => spy.mockRestore());
}

describe('signing up', () => {
  test('needs no invite, once, and /site follows it', async () => {
    await withSignUpMode('invite');
    const visitor = await joinedVisitor(site, strictStudy);
    const check = async (caller) =>
      (await ok(caller.post('/signup/public-key/check', { username: uniqueName() }))).available;
    const { participant } = visitor;
    expect([await check(visitor), await check(site.visitor())]).toEqual([true, false]);
    expect(await studyOf(visitor)).toEqual({ participant, settings: STRICT, hasAccount: false });

    await visitor.signUp(uniqueName());
    expect(await ok(visitor.get('/site'))).toMatchObject({
      attachment: 'cross-platform',
      study: { participant, hasAccount: true },
    });
    await ok(visitor.post('/logout'));
    expect(await check(visitor)).toBe(false);
    await refused(
      visitor.post('/signup/public-key/challenge', { username: uniqueName() }),
      403,
      'invite_required',
      'invite',
    );
    expect(await studyOf(organiser)).toBeUndefined();
  });

  test('is refused on a site that has closed since the joining', async () => {
    const visitor = await joinedVisitor(site, strictStudy);
    await withSignUpMode('closed');
    await refused(
      visitor.post('/signup/public-key/challenge', { username: uniqueName() }),
      403,
      'signup_closed',
    );
  });

  test.each([
    ['invite', { 200: 1, 403: 3 }],
    ['open', { 200: 4 }],
  ])('binds one of four racing tabs on two servers, where sign-up is %s', async (mode, statuses) => {
    await withSignUpMode(mode);
    const visitor = await joinedVisitor(site, strictStudy);
    await visitor.signInOptions();
    const tabs = [site, laxSite, site, laxSite].map((server) => ({ server, username: uniqueName() }));
    const responses = await Promise.all(
      tabs.map(async ({ username }) => visitor.device.register(await visitor.signUpOptions(username))),
    );
    const { header } = visitor.jar;
    const answers = await Promise.all(
      tabs.map(({ server }, n) => server.visitor().post('/login/public-key', responses[n], header)),
    );
    expect(countStatuses(answers)).toEqual(statuses);
    const users = await site.queries
      .selectFrom('users')
      .leftJoin('study_participants', 'user_id', 'users.id')
      .select(['in_study', 'pseudonym'])
      .where(
        'username',
        'in',
        tabs.map(({ username }) => username),
      )
      .execute();
    expect(users).toHaveLength(statuses[200]);
    expect(users.filter((user) => user.in_study || user.pseudonym)).toEqual([
      { in_study: 1, pseudonym: visitor.participant },
    ]);
  });

  test.each([
    ['invite', {}, 403, 'invite_required'],
    ['open', NO_PIN, 401, 'user_not_verified'],
    ['open', {}, 200, undefined],
  ])('that a withdrawal overtakes follows the site: %s, %j', async (mode, overrides, status, code) => {
    await withSignUpMode(mode);
    const visitor = await joinedVisitor(site, weakStudy);
    const username = uniqueName();
    const response = visitor.device.register(await visitor.signUpOptions(username), overrides);
    overtakeSignUp(() => ok(visitor.delete('/study/participant')));
    const answer = await visitor.finish(response);
    expect([answer.status, answer.body.code]).toEqual([status, code]);
    const users = await site.queries
      .selectFrom('users')
      .select('in_study')
      .where('username', '=', username)
      .execute();
    expect(users).toEqual(status === 200 ? [{ in_study: null }] : []);
  });
});

describe('an arm that is stricter than the site', () => {
  const ASKED = asked(STRICT);
  const SITE_ASKS = { userVerification: 'discouraged', hints: ['client-device', 'hybrid'] };
  const { hints, ...SELECTION } = STRICT;
  const CREATION = { hints, authenticatorSelection: SELECTION };

  test('shapes and verifies every ceremony', async () => {
    const visitor = await joinedVisitor(laxSite, strictStudy);
    const options = await visitor.signUpOptions(uniqueName());
    expect(options).toMatchObject(CREATION);
    await refused(visitor.finish(visitor.newDevice().register(options, NO_PIN)), 401, 'user_not_verified');
    await visitor.signUp(uniqueName());

    const check = await ok(visitor.post('/me/reauthenticate/challenge'));
    expect(asked(check)).toEqual(ASKED);
    await refused(
      visitor.post('/me/reauthenticate', visitor.device.authenticate(check, NO_PIN)),
      401,
      'user_not_verified',
    );
    const payment = { targetID: organiser.id, amount: 1, note: 'n' };
    expect(asked(await ok(visitor.post('/transactions/challenge', payment)))).toEqual(ASKED);

    const recovering = laxSite.elsewhere(visitor);
    await ok(recovering.recover((await visitor.recoveryCodes())[0]));
    expect(await studyOf(recovering)).toMatchObject({ participant: visitor.participant });
    for (const caller of [visitor, recovering]) {
      expect(await ok(caller.post('/me/passkeys/challenge', { attachment: 'platform' }))).toMatchObject(
        CREATION,
      );
      await refused(caller.addPasskey(undefined, NO_PIN), 401, 'user_not_verified');
      await ok(caller.addPasskey());
    }
    await ok(recovering.post('/logout'));
    expect(asked(await recovering.signInOptions())).toEqual(ASKED);
  });

  test('holds on a new device, whose second try asks for enough', async () => {
    const device = laxSite.elsewhere(await joinAndSignUp(laxSite, strictStudy));
    expect(asked(await device.signInOptions())).toEqual(SITE_ASKS);
    const { headers } = await refused(device.signIn(NO_PIN), 401, 'user_not_verified');
    expect(headers.get('set-cookie')).toMatch(/^tessera_study=(?!.*Max-Age)/);
    expect(asked(await device.signInOptions({ username: device.username }))).toEqual(ASKED);
    expect((await device.signIn()).headers.get('set-cookie')).toMatch(/tessera_study=[\w-]+; Max-Age/);
  });

  test("drops only those of the site's hints that contradict its attachment", async () => {
    const study = await createOneArmStudy(organiser, { authenticatorAttachment: 'cross-platform' });
    const visitor = await joinedVisitor(laxSite, study);
    expect((await visitor.signUpOptions(uniqueName())).hints).toEqual(['hybrid']);
  });

  test("does not touch someone else at the participant's browser, which then forgets the participant", async () => {
    const [browser, other] = [await joinAndSignUp(laxSite, strictStudy), await laxSite.signUp()];
    await ok(browser.post('/logout'));
    const options = await browser.signInOptions({ username: other.username });
    expect(asked(options)).toEqual(SITE_ASKS);
    await ok(browser.finish(other.device.authenticate(options, NO_PIN)));
    expect([hasCookie(browser), await studyOf(browser)]).toEqual([false, undefined]);
  });

  test('leaves no cookie after a shared sign-in, which is held to it all the same', async () => {
    const participant = await joinAndSignUp(laxSite, strictStudy);
    await ok(
      participant.finish(participant.device.authenticate(await participant.signInOptions({ shared: true }))),
    );
    expect(hasCookie(participant)).toBe(false);
    expect(asked(await ok(participant.post('/me/reauthenticate/challenge')))).toEqual(ASKED);
  });
});

describe('an arm that is weaker than the site', () => {
  test('holds for its participant on any device, until they withdraw', async () => {
    const participant = await (await joinedVisitor(site, weakStudy)).signUp(uniqueName(), {}, NO_PIN);
    const device = site.elsewhere(participant);
    await ok(device.signIn(NO_PIN));
    const unverified = await device.sign({ targetID: organiser.id, amount: 1, note: 'test' }, NO_PIN);
    await refused(
      device.pay(organiser, 1, { assertion: unverified }),
      403,
      'signature_mismatch',
      'assertion',
    );
    await ok(device.delete('/study/participant'));
    expect((await ok(participant.post('/me/reauthenticate/challenge'))).userVerification).toBe('required');
    await refused(device.signIn(NO_PIN), 401, 'user_not_verified');
  });

  test("weakens nobody else's account at its browser, and does not lock them out there", async () => {
    const [browser, other] = [await joinedVisitor(site, weakStudy), await site.signUp()];
    const options = await browser.signInOptions();
    expect(options.userVerification).toBe('discouraged');
    await refused(browser.finish(other.device.authenticate(options, NO_PIN)), 401, 'user_not_verified');
    expect((await browser.signInOptions()).userVerification).toBe('required');
  });

  test('weakens nothing of a member who joins while signed in', async () => {
    const member = await site.signUp();
    member.jar.store(
      (await site.visitor().post('/study/join', { code: weakStudy.code, consent: true })).headers,
    );
    expect(await studyOf(member)).toBeUndefined();
    await refused(member.addPasskey(undefined, NO_PIN), 401, 'user_not_verified');
    const check = await ok(member.post('/me/reauthenticate/challenge'));
    await refused(
      member.post('/me/reauthenticate', member.device.authenticate(check, NO_PIN)),
      401,
      'user_not_verified',
    );
  });

  test('admits no second account without verification', async () => {
    const browser = await joinAndSignUp(site, weakStudy);
    const options = await browser.signUpOptions(uniqueName());
    await refused(browser.finish(browser.device.register(options, NO_PIN)), 401, 'user_not_verified');
  });

  test.each([
    ['is staff', (participant) => setRole(site, participant, 'moderator')],
    ['belongs to a shared account', (participant) => openAccount(participant)],
  ])('gives way to the site once the participant %s', async (_what, entrust) => {
    const participant = await joinAndSignUp(site, weakStudy);
    await ok(participant.signIn(NO_PIN));
    await entrust(participant);
    expect((await participant.signInOptions()).userVerification).toBe('required');
    await refused(participant.signIn(NO_PIN), 401, 'user_not_verified');
    await refused(participant.addPasskey(undefined, NO_PIN), 401, 'user_not_verified');
  });
});

test.each([
  ['stricter', laxSite, strictStudy],
  ['weaker', site, weakStudy],
])('neither the options nor a refusal tells a stranger who is in a %s arm', async (_what, server, study) => {
  async function seenByStranger({ username, device }) {
    const stranger = await joinedVisitor(server, strictStudy);
    const options = await stranger.signInOptions({ username });
    const answer = device.authenticate(options, NO_PIN);
    const { signature } = device.authenticate(await stranger.signInOptions()).response;
    const { status, body, headers } = await stranger.finish({
      ...answer,
      response: { ...answer.response, signature },
    });
    return { ...asked(options), status, body, cookies: headers.get('set-cookie') };
  }
  const ofMember = await seenByStranger(await server.signUp());
  expect(ofMember.status).toBe(401);
  expect(await seenByStranger(await joinAndSignUp(server, study))).toEqual(ofMember);
});

describe("an arm's daily limit", () => {
  const limitOf = async (caller) => (await ok(caller.get('/site'))).unsignedDailyLimit;

  test('holds across servers, cannot be raised, and ends with a withdrawal', async () => {
    const participant = await joinAndSignUp(
      site,
      await createOneArmStudy(organiser, { unsignedDailyLimit: 10.5 }),
    );
    await ok(participant.put('/me/settings', { unsignedDailyLimit: 1000 }));
    expect([await limitOf(participant), await limitOf(organiser)]).toEqual([10.5, 50]);
    const payers = [participant, laxSite.admit(participant)];
    const answers = await Promise.all(
      [...payers, ...payers, ...payers].map((payer) => payer.pay(organiser, 3.5)),
    );
    expect(countStatuses(answers)).toEqual({ 200: 3, 403: 3 });
    await ok(participant.put('/me/settings', { unsignedDailyLimit: null }));
    await refused(participant.pay(organiser, 0.01), 403, 'signature_required', 'amount');
    await ok(participant.paySigned(organiser, 20));

    await ok(participant.delete('/study/participant'));
    await ok(participant.pay(organiser, 1));
    expect(await limitOf(participant)).toBe(50);
  });

  test.each([
    [0, 0],
    [80, 50],
  ])("of %d can only lower the site's", async (unsignedDailyLimit, holding) => {
    const participant = await joinAndSignUp(site, await createOneArmStudy(organiser, { unsignedDailyLimit }));
    expect(await limitOf(participant)).toBe(holding);
    await refused(participant.pay(organiser, holding + 0.01), 403, 'signature_required', 'amount');
  });
});
