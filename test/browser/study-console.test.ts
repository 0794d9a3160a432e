import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { Caller, ok } from '../support/caller.ts';
import { join } from '../support/studies.ts';

const server = await startBuiltServer({ RATE_LIMIT: 'off' });

test('a researcher goes from an empty console to results, downloads, a copy and a deleted study', async () => {
  const researcher = await openPhone(server.url);
  const { page, press, follow, sees } = researcher;
  const group = (name: string) => page.getByRole('group', { name, exact: true });
  const unfold = (title: string, within = page) => within.locator('summary', { hasText: title }).click();
  await researcher.signUp('researcher');
  server.runTessera(['users', 'role', 'researcher', 'organiser']);
  await page.goto('/app/admin');
  await follow('Studies');
  await sees('There are no studies yet.');

  await follow('New study');
  await page.getByLabel('Name of the study').fill('Pilot');
  await unfold('Settings', group('Arm 2'));
  await group('Arm 2').getByLabel('PIN, fingerprint or face').selectOption('Discouraged');
  await sees('stops working when its owner withdraws');
  await group('Arm 2').getByLabel('Text beside the passkey button').fill('No password needed.');
  await unfold('The ending');
  await page.getByLabel('Survey link').fill('https://survey.example/form?id={participant}');
  await unfold('Confederates');
  await press('Add a confederate');
  await page.getByLabel('Name that people see').fill('Sam');
  await page.getByLabel('Username', { exact: true }).fill('researcher');

  // The reload folds the confederate away, and the refusal unfolds it.
  await page.reload();
  await press('Create the study');
  await group('Confederate 1').getByRole('alert').getByText('taken').waitFor();
  await page.locator('[aria-invalid]:focus').fill('sam');
  await group('Arm 2').getByLabel('Name of the arm').fill('button');
  await press('Create the study');
  await group('Arm 2').getByText('This must differ from the others.').waitFor();
  await group('Arm 2').getByLabel('Name of the arm').fill('Autofill');
  await press('Create the study');
  await sees('Nobody has joined yet.');
  const studyPage = page.url();
  const code = (await page.getByLabel('Link', { exact: true }).inputValue()).split('/app/study/')[1];

  await follow('Preview');
  await page.getByRole('combobox', { name: 'Arm' }).selectOption('Autofill');
  await group('The sign-up form').getByText('No password needed.').waitFor();
  expect(await page.getByRole('link', { name: 'Open the survey' }).getAttribute('href')).toBe(
    'https://survey.example/form?id=PSAMPLE',
  );
  expect(server.readDatabase('select count(*) from study_participants')).toBe(0);

  // One block gives each arm two people. Both of Autofill sign up. Of Button, one cancels the prompt and one withdraws.
  const buttonArm: Caller[] = [];
  for (const externalID of ['P1', 'P2', 'P3', 'P4']) {
    const visitor = new Caller(server.url, { origin: server.url });
    const { settings } = await ok(join(visitor, { code }, { externalID }));
    if (settings.autofill) await visitor.signUp(`person.${externalID}`);
    else buttonArm.push(visitor);
  }
  const cancelled = { ceremony: 'sign_up', method: 'button', outcome: 'cancelled', durationMs: 900 };
  await ok(buttonArm[0].post('/study/events', { events: [cancelled] }));
  await ok(buttonArm[1].delete('/study/participant'));

  await page.goto(studyPage);
  const chart = async (name: string) =>
    (await page.locator(`dl[aria-label="${name}"]`).innerText()).replaceAll('\n', ' ');
  expect(await chart('Withdrew')).toBe('Button 1 Autofill 0');
  expect(await chart('Signed up')).toBe(
    'Button 0% 0 of 1, interval 0% to 79% Autofill 100% 2 of 2, interval 34% to 100%',
  );
  expect(await chart('Sign-up prompts')).toContain(
    'Button (by button) 0% 0 of 1, interval 0% to 79% From 1 person Others: 1 cancelled',
  );
  expect(await chart('From consent to sign-up')).toMatch(
    /^Button None yet .* 2 measured, too few for an interval$/,
  );

  expect((await researcher.download('Download the data')).name).toMatch(/\.zip$/);
  await page.getByLabel('File').selectOption('Participants (CSV)');
  expect((await researcher.download('Download the data')).text.match(/,Autofill,/g)).toHaveLength(2);

  await follow('Edit');
  await sees('Fixed, since people have joined');
  await page.getByLabel('Name of the study').fill('First pilot');
  // The first save never arrives. The second does, and its reply is lost.
  let saves = 0;
  await page.route(/:\d+\/admin\/studies\/\d+$/, async (route) => {
    if (route.request().method() !== 'PATCH') return route.continue();
    expect(route.request().postDataJSON()).toEqual({ name: 'First pilot' });
    if (saves++ > 0) await route.fetch();
    await route.abort();
  });
  await press('Save');
  await sees('This has not gone through');
  await press('Save');
  await page.getByRole('heading', { name: 'First pilot', level: 1 }).waitFor();
  await researcher.confirm('Destroy the key');
  await sees('This study is closed');
  expect(server.readDatabase('select count(external_id) from study_participants')).toBe(0);

  await follow('Copy this study');
  await press('Create the study');
  await sees('Nobody has joined yet.');
  expect(server.readDatabase('select count(distinct settings) from study_arms')).toBe(2);
  await follow(/@sam/);
  await page.getByText('Confederate', { exact: true }).waitFor();

  await page.goto(studyPage);
  await researcher.confirm('Delete the study');
  await researcher.item('First pilot (copy)').waitFor();
  expect(server.readDatabase('select count(*) from studies')).toBe(1);
  expect(researcher.errors.filter((error) => !error.startsWith('Failed to load resource'))).toEqual([]);
});

test('an arm gets a caution only if it asks for less verification than the site', async () => {
  const site = await startBuiltServer({ USER_VERIFICATION: 'preferred' });
  const { page, signUp, sees } = await openPhone(site.url);
  await signUp('researcher');
  site.runTessera(['users', 'role', 'researcher', 'organiser']);
  await page.goto('/app/admin/studies/new');
  await page.locator('summary', { hasText: 'Settings' }).first().click();
  const verification = page.getByLabel('PIN, fingerprint or face').first();
  await verification.selectOption('Discouraged');
  await sees('which the rest of the site prefers');
  expect(await page.getByText('stops working').count()).toBe(0);
  await verification.selectOption('Preferred');
  await page.getByText('may get into their account').waitFor({ state: 'detached' });
});
