// A study as its participants meet it, judged by the rows of its export.
import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { CONSENT, createOneArmStudy } from '../support/studies.ts';

const server = await startBuiltServer({ RATE_LIMIT: 'off' });
const organiser = await server.signUp('the.lab');
server.writeDatabase(`update profiles set role = 'organiser' where user_id = ${organiser.id}`);
await ok(organiser.put('/admin/settings', { signUp: 'invite' }));

type Phone = Awaited<ReturnType<typeof openPhone>>;

async function download(path: string): Promise<Record<string, string>[]> {
  const response = await fetch(server.url + path, { headers: organiser.jar.header });
  expect(response.status).toBe(200);
  return parse(await response.text(), { columns: true, bom: true });
}
const exported = (study, table: string) => download(`/admin/studies/${study.id}/export/${table}`);

async function recruitingIds(study) {
  const key = await download(`/admin/studies/${study.id}/key`);
  return key
    .map((row) => Object.values(row)[1])
    .filter(Boolean)
    .sort();
}

/** Waits until the prompts are exactly these, each as its ceremony, attempt, method, outcome, error and verdict. */
async function expectPrompts(study, lines: string[]) {
  const lineOf = ({ ceremony, attempt, method, outcome, errorName, verdict }) =>
    [ceremony, attempt, method, outcome, errorName, verdict].filter(Boolean).join(' ');
  await expect
    .poll(async () => (await exported(study, 'ceremonies')).map(lineOf), { timeout: 15_000 })
    .toEqual(lines);
  return exported(study, 'ceremonies');
}

async function agree(phone: Phone, link?: string) {
  if (link) await phone.page.goto(link);
  await phone.press('I agree');
  await phone.page.getByRole('heading', { name: 'Create your account' }).waitFor();
}

async function createPasskey({ page, press }: Phone, username: string) {
  await page.getByLabel('Username').fill(username);
  await press('Create a passkey');
}

async function signOut(phone: Phone) {
  await phone.signOut();
  await phone.page.getByRole('link', { name: 'Sign in' }).waitFor();
}

/** From the next load on, notes what the page asks of the browser. */
async function watchPrompts({ page }: Phone) {
  const asked: { mediation?: string; hints?: string[] }[] = [];
  await page.exposeFunction('noteAsked', (request) => void asked.push(request));
  await page.addInitScript(() => {
    for (const kind of ['create', 'get']) {
      const ask = navigator.credentials[kind].bind(navigator.credentials);
      navigator.credentials[kind] = (options) => {
        noteAsked({ mediation: options.mediation, hints: options.publicKey.hints });
        return ask(options);
      };
    }
  });
  return asked;
}

test('a participant goes from the link through their tasks to the completion code, and withdraws', async () => {
  const explanation = 'Like unlocking <b>your phone</b>.';
  const study = await createOneArmStudy(
    organiser,
    { explanation, autofill: false, recoveryPrompt: true, userVerification: 'preferred' },
    {
      tasks: [
        { goal: 'sign_payment', text: 'Pay the lab' },
        { goal: 'save_codes' },
        { goal: 'add_passkey' },
        { goal: 'sign_in' },
      ],
      surveyURL: 'https://survey.example/form',
      debriefing: 'We compared two wordings.',
      completionCode: 'C0DE42',
    },
  );
  const phone = await openPhone(server.url, { defaultBackupEligibility: true, defaultBackupState: true });
  const { page } = phone;
  const asked = await watchPrompts(phone);
  await page.goto(`${study.link}?PROLIFIC_PID=prolific-7&STUDY_ID=1`);
  await phone.sees(CONSENT);
  expect(page.url()).toBe(study.link);
  await phone.press('I do not agree');
  await phone.sees('You are not taking part');
  expect([await exported(study, 'participants'), await page.context().cookies()]).toEqual([[], []]);

  await page.reload();
  await agree(phone);
  await phone.sees(explanation);
  expect(await page.getByText(/Invite code|Your device will make/).count()).toBe(0);
  await createPasskey(phone, 'whole.run');
  await phone.sees('0 of 4 done');
  // The passkey is synced, so the site by itself would not ask.
  await phone.sees('You have no recovery codes.');
  await phone.expectAccessibleInBothThemes();
  const [{ participant }] = await exported(study, 'participants');
  expect(await recruitingIds(study)).toEqual(['prolific-7']);

  await phone.follow('Pay the lab');
  await phone.goWithin(`/app/pay/${organiser.id}`);
  await phone.reviewPayment('2', 'Tea');
  await page.getByLabel('Sign with my passkey').check();
  await page.getByRole('button', { name: /pay/i }).click();
  await phone.sees('Signed');
  await phone.follow('Home');
  await phone.sees('1 of 4 done');
  await phone.follow('Save your recovery codes');
  server.writeDatabase(`update sessions set verified_at = 0 where user_id <> ${organiser.id}`);
  await phone.press('Make recovery codes');
  await phone.sees('Save these now');
  await phone.follow('Home');
  await phone.follow('Add another passkey');
  await phone.sees(explanation);
  await phone.press('Add a passkey');
  await phone.sees('already has a passkey');
  await phone.answerPrompts(false);
  await phone.attach({ transport: 'usb' });
  await phone.press('Add a passkey');
  await phone.sees('The passkey is added.');

  await signOut(phone);
  await page.goto(`${study.link}?id=prolific-7`);
  await phone.sees('Welcome back');
  await phone.sees(explanation);
  expect(await page.getByLabel('Username').getAttribute('autocomplete')).toBe('username');
  await page.getByLabel('Username').fill('whole.run');
  await phone.press('Sign in with a passkey');
  await phone.sees('C0DE42');
  expect(await page.getByText('We compared two wordings.').count()).toBe(0);
  await phone.press('I have finished the survey');
  await phone.sees('We compared two wordings.');
  expect(await page.getByRole('link', { name: 'Open the survey' }).getAttribute('href')).toBe(
    `https://survey.example/form?participant=${participant}`,
  );
  expect(asked.filter(({ mediation }) => mediation)).toEqual([]);
  await expectPrompts(study, [
    'sign_up 1 button success accepted',
    'payment_signed 1 button success accepted',
    'reauthentication 1 button success accepted',
    'passkey_added 1 button error InvalidStateError',
    'passkey_added 2 button success accepted',
    'sign_in 1 button success accepted',
  ]);

  await phone.openSection('Your data');
  await phone.sees('You withdraw from the study');
  await phone.openSection('Your part in the study');
  for (const text of [CONSENT, participant, 'prolific-7', 'Passkey prompts: 6']) await phone.sees(text);
  expect(JSON.parse((await phone.download('Download these records')).text).ceremonies).toHaveLength(6);
  await phone.sees('without a PIN, fingerprint or face will stop working');
  await phone.confirm('Withdraw');
  for (const text of ['You have withdrawn', participant, 'We compared two wordings.']) await phone.sees(text);
  for (const table of ['participants', 'ceremonies', 'actions', 'tasks'])
    expect(await exported(study, table)).toEqual([]);
  await phone.follow('Home');
  await phone.sees('Balance of @whole.run');
  expect(await page.getByText('C0DE42').count()).toBe(0);
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toContain(participant);
  // The one 403 asked for the passkey check.
  expect(phone.errors).toEqual([expect.stringContaining('status of 403')]);
});

test('a cancelled prompt, a timeout, a reload, an autofill sign-in and a closed tab each give one right row', async () => {
  const study = await createOneArmStudy(organiser, { autofill: true });
  const phone = await openPhone(server.url);
  const { page } = phone;
  const asked = await watchPrompts(phone);
  await agree(phone, study.link);
  const lines: string[] = [];
  async function nextRow(line: string) {
    lines.push(line);
    return (await expectPrompts(study, lines)).at(-1);
  }

  await phone.passVerification(false);
  await createPasskey(phone, 'many.tries');
  expect(await nextRow('sign_up 1 button cancelled NotAllowedError')).toMatchObject({
    durationMs: expect.stringMatching(/^\d+$/),
    succeeded: 'false',
    webauthn: 'true',
    conditionalGet: 'true',
    userVerifyingPlatformAuthenticator: 'true',
  });

  await phone.passVerification(true);
  await phone.answerPrompts(false);
  const hurry = async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, json: { ...(await response.json()), timeout: 200 } });
  };
  await page.route('/signup/public-key/challenge', hurry, { times: 1 });
  await phone.press('Create a passkey');
  await phone.sees('The passkey prompt timed out');
  expect(
    Number((await nextRow('sign_up 2 button timeout NotAllowedError')).durationMs),
  ).toBeGreaterThanOrEqual(190);

  await phone.press('Create a passkey');
  expect((await nextRow('sign_up 3 button abandoned')).durationMs).toBe('');
  await page.reload();
  await expect.poll(async () => (await exported(study, 'ceremonies'))[2].durationMs).toMatch(/^[1-9]/);

  await phone.answerPrompts(true);
  await createPasskey(phone, 'many.tries');
  await nextRow('sign_up 4 button success accepted');
  await signOut(phone);

  // An offer that nobody picks is no prompt.
  await phone.answerPrompts(false);
  await phone.follow('Sign in');
  await expect.poll(() => asked.at(-1).mediation).toBe('conditional');
  await phone.follow('Lost your passkey?');

  // The virtual authenticator picks at once, so the offer is held back until the field has had the focus for a while.
  await phone.answerPrompts(true);
  const offer = new Promise((resolve) => page.route('/login/public-key/challenge', resolve, { times: 1 }));
  await phone.follow('Sign in');
  const heldOffer = await offer;
  await page.waitForTimeout(300);
  const beforeFocus = Date.now();
  await page.getByLabel('Username').focus();
  await page.waitForTimeout(300);
  const answer = page.waitForRequest('/login/public-key').then(Date.now);
  await heldOffer.continue();
  const durationMs = Number((await nextRow('sign_in 1 autofill success accepted')).durationMs);
  expect(durationMs).toBeGreaterThanOrEqual(299);
  expect(durationMs).toBeLessThanOrEqual((await answer) - beforeFocus);

  await phone.openSection('Passkeys');
  await phone.answerPrompts(false);
  await phone.press('Add a passkey');
  await expect.poll(() => asked.length).toBe(7);
  await page.close();
  await nextRow('passkey_added 1 button abandoned');
  expect(phone.errors).toEqual([]);
});

test('reports hold up no ceremony, and arrive once after a failure, a lost reply and a reload', async () => {
  const study = await createOneArmStudy(organiser, { recoveryPrompt: false });
  const phone = await openPhone(server.url);
  const { page } = phone;
  await agree(phone, study.link);

  await page.route('/study/events', (route) => route.abort());
  await phone.passVerification(false);
  await createPasskey(phone, 'bad.line');
  await phone.sees('The passkey prompt was closed');
  await page.route('/study/events', () => {});
  await phone.passVerification(true);
  await phone.press('Create a passkey');
  for (const text of ['Your completion code', 'Nothing here yet']) await phone.sees(text);
  expect(await page.getByText('Get recovery codes').count()).toBe(0);
  await expectPrompts(study, ['sign_up 1 success accepted']);

  await page.goto('/site');
  await page.unrouteAll();
  await page.route('/study/events', (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await page.goto('/');
  await page.waitForFunction(() => localStorage.getItem('study events') === null);
  await expectPrompts(study, [
    'sign_up 1 button cancelled NotAllowedError',
    'sign_up 2 button success accepted',
  ]);
});

test("at a lab's computer each person consents for themselves, and the arm decides the hints", async () => {
  const study = await createOneArmStudy(
    organiser,
    { hints: [], autofill: false },
    { capacity: 3, tasks: [{ goal: 'pay', afterSeconds: 86_400 }] },
  );
  const phone = await openPhone(server.url, {}, { viewport: { width: 1280, height: 800 } });
  const { page } = phone;
  const asked = await watchPrompts(phone);
  await agree(phone, study.link);
  await page.goto(study.link);
  await phone.follow('That was me: go on');
  await page.getByLabel('This is a shared computer').check();
  await createPasskey(phone, 'first.seat');
  await phone.sees('Doing it sooner does not count');
  expect(asked[0].hints ?? []).toEqual([]);

  // A shared sign-in has left no cookie of the study, so the page learns only afterwards whose prompt this was.
  await phone.press('Sign out');
  await phone.sees('Create an account');
  await phone.follow('Sign in');
  await phone.sees('0 of 1 done');
  await expectPrompts(study, ['sign_up 1 button success accepted', 'sign_in 1 autofill success accepted']);

  await page.goto(`${study.link}?workerId=second`);
  await phone.press('I am someone else: sign out');
  await agree(phone);
  await agree(phone, `${study.link}?id=third`);
  expect(await recruitingIds(study)).toEqual(['second', 'third']);
  expect(await exported(study, 'participants')).toHaveLength(3);

  await page.goto(study.link);
  await phone.press('I am someone else');
  await phone.sees('This study is full');
  await ok(organiser.patch(`/admin/studies/${study.id}`, { open: false }));
  await page.goto(`${study.link}?id=second`);
  await phone.sees('This study is closed');
  await phone.press('I joined earlier, and have no account yet');
  await agree(phone);
  await page.goto('/app/study/nosuchstudy');
  await phone.sees('There is no such study');
});

test('changed wording is read again, a browser without passkeys is counted, and withdrawing needs no account', async () => {
  const study = await createOneArmStudy(organiser);
  const phone = await openPhone(server.url);
  const { page } = phone;
  await page.addInitScript('delete window.PublicKeyCredential');
  await page.goto(study.link);
  await phone.sees(CONSENT);
  await ok(organiser.patch(`/admin/studies/${study.id}`, { consent: 'We record rather more.' }));
  await phone.press('I agree');
  await phone.sees('We record rather more.');
  await page.getByRole('alert').waitFor();
  await page.route(
    '/study/join',
    (route) =>
      route.fetch().then(async () => {
        await page.context().clearCookies();
        await route.abort();
      }),
    { times: 1 },
  );
  await phone.press('I agree');
  await phone.sees('You will not be counted twice');
  await agree(phone);
  await phone.sees('This browser does not support passkeys');
  await expectPrompts(study, ['sign_up 1 button unsupported']);
  await page.reload();

  await phone.follow('What the study records, and how to withdraw');
  await phone.sees('Passkey prompts: 1');
  expect(await exported(study, 'participants')).toMatchObject([{ consentVersion: '2', signedUp: 'false' }]);
  expect(await exported(study, 'ceremonies')).toMatchObject([{ webauthn: 'false' }]);
  await phone.confirm('Withdraw');
  await phone.sees('You have withdrawn');
  expect(await exported(study, 'participants')).toEqual([]);
});

test("someone else who signs in with a participant's browser leaves no row", async () => {
  const study = await createOneArmStudy(organiser, { autofill: false });
  const phone = await openPhone(server.url);
  await ok(organiser.put('/admin/settings', { signUp: 'open' }));
  await phone.signUp('flat.mate');
  await ok(organiser.put('/admin/settings', { signUp: 'invite' }));
  await phone.page.goto(study.link);
  await phone.press('Sign out and go on');
  await agree(phone);
  await phone.follow('Sign in');
  const answer = new Promise((resolve) => phone.page.route('/login/public-key', resolve));
  await phone.press('Sign in with a passkey');
  await expectPrompts(study, ['sign_in 1 button abandoned']);
  await (await answer).continue();
  await phone.sees('Balance of @flat.mate');
  await expectPrompts(study, []);
});

test.for(['has no study', 'has a study'])(
  'on a site that %s, a member fetches no study code and makes no study call',
  async (kind) => {
    const site = await startBuiltServer();
    let link: string;
    if (kind === 'has a study') {
      const lab = await site.signUp('the.lab');
      site.writeDatabase(`update profiles set role = 'organiser' where user_id = ${lab.id}`);
      ({ link } = await createOneArmStudy(lab));
    }
    const phone = await openPhone(site.url);
    const { page } = phone;
    const fetched = new Set<string>();
    page.on('request', (request) => fetched.add(request.url()));
    /** The calls of studies, and the scripts that could make one. */
    async function ofStudies() {
      const found: string[] = [];
      for (const url of fetched) {
        const text = url.endsWith('.js') ? await (await fetch(url)).text() : url;
        if (/\/study\/(join|events|participant|consent)|study events/.test(text)) found.push(url);
      }
      return found;
    }
    await phone.signUp('bystander');
    await phone.openSection('Your data');
    await signOut(phone);
    await phone.follow('Sign in');
    await phone.sees('Nothing here yet');
    expect(await ofStudies()).toEqual([]);
    expect(await page.getByText(/study/i).count()).toBe(0);

    await page.goto(link ?? '/app/study/nosuchstudy');
    await phone.sees(link ? 'Sign out to take part' : 'There is no such study');
    expect(await ofStudies()).toContainEqual(expect.stringMatching(/\.js$/));
  },
);
