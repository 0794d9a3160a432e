// The first run, the settings and the staff log.
import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { turnOffAutofill } from '../support/own-devices.ts';

const SETUP_CODE = 'a+long&secret#code';
const LINK = `/app/admin/setup#code=${encodeURIComponent(SETUP_CODE)}`;
const NAME = '4b </title> & $& "Bank"';

test('the link leads from no account to a named site, although it takes only invites', async () => {
  const server = await startBuiltServer({ SETUP_CODE, SIGNUP: 'invite' });
  const phone = await openPhone(server.url);
  const { page } = phone;
  await page.goto('/');
  await phone.follow('Set it up');
  await page.getByLabel('Set-up code').fill('a guess');
  await phone.press('Create an account');
  await phone.sees('This is not the set-up code.');

  await page.goto(LINK);
  await phone.expectAccessible();
  await phone.press('Create an account');
  await page.getByLabel('Username').fill('teacher');
  await page.reload();
  await page.getByLabel('Username').fill('teacher');
  await phone.press('Create a passkey');
  await phone.press('Become the organiser');

  await page.getByLabel('Name of the site').fill(NAME);
  await page.getByLabel('Currency sign').fill('★');
  await page.getByLabel('Starting balance').fill('0');
  const [saving] = await Promise.all([
    page.waitForRequest((call) => call.method() === 'PUT'),
    phone.press('Continue'),
  ]);
  expect(saving.postDataJSON()).toEqual({ name: NAME, currencySign: '★', startingBalance: 0 });
  await phone.sees('Step 2 of 3');
  expect(await page.title()).toBe(`Choose who may join · ${NAME}`);
  await page.reload();
  await phone.sees('The server sets this with SIGNUP');
  await phone.press('Continue');
  await phone.sees('Import a class list');

  const { entries } = await phone.devtools.send('Page.getNavigationHistory');
  expect(entries.map(({ url }) => url).join()).not.toContain('secret');
  expect(await page.evaluate(() => JSON.stringify(sessionStorage))).not.toContain('secret');

  const late = await openPhone(server.url);
  await late.page.goto(LINK);
  await late.sees('It already has an organiser');
  await late.page.goto('/');
  await late.page.getByRole('heading', { name: NAME }).waitFor();
  await late.page.goto('/app/debugger');
  await late.page.getByRole('link', { name: NAME }).waitFor();

  server.writeDatabase(
    `insert into staff_log (created_at, action, user_id, details) values (1, 'shop_closed', 1, '{}')`,
  );
  await page.goto('/app/admin/log');
  await phone.sees('The command line did “shop closed” to teacher.');
  await phone.sees('Starting balance: ★0.00');
  await page.goto('/app/admin/log?member=1');
  await phone.sees('teacher became an organiser.');
  expect(await page.getByRole('listitem').count()).toBe(2);
});

test('on a closed site, the code outlasts signing in, and a wrong one can be corrected', async () => {
  const server = await startBuiltServer({ SETUP_CODE });
  const phone = await openPhone(server.url);
  const { page } = phone;
  await turnOffAutofill(phone);
  await phone.signUp('teacher');
  await phone.signOut();
  server.writeDatabase(`insert into site_settings (id, sign_up) values (1, 'closed')`);
  await page.goto('/app/admin/setup#code=wrong');
  await phone.sees('This site takes no new accounts');
  await phone.follow('Sign in');
  await phone.press('Sign in with a passkey');
  await phone.press('Become the organiser');
  await phone.sees('This is not the set-up code.');
  await page.getByLabel('Set-up code').fill(server.url + LINK);
  await phone.press('Become the organiser');
  await phone.sees('Step 1 of 3');

  await page.goto('/app/admin/settings');
  await page.getByLabel('Oversight').check();
  await phone.sees('Organisers see that for good');
  await phone.press('Save');
  await phone.sees('Saved.');
  expect(await (await page.request.get('/site')).json()).toMatchObject({ oversight: true, signUp: 'closed' });
});

test("one tap shows a demo's newcomer the console, where a change is refused", async () => {
  const phone = await openPhone((await startBuiltServer({}, undefined, ['--demo'])).url);
  await phone.signUp('newcomer');
  await phone.press('Look at the console');
  await phone.page.waitForURL('/app/admin');
  await phone.page.goto('/app/admin/settings');
  await phone.page.getByLabel('Oversight').check();
  await phone.press('Save');
  await phone.sees('you can look at the console but change nothing');
  await phone.follow('Log');
  await phone.sees('Mira Moonwhistle undid a grant of ¤1,000.00 each to 5 people.');
  await phone.item('undid a grant').getByText('For the group “Gardeners”').waitFor();
});
