import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { FIREFOX, phoneAndLaptop, turnOffAutofill } from '../support/own-devices.ts';

const server = await startBuiltServer({ UNSIGNED_DAILY_LIMIT: '100' });

test("no form undoes another device's change", async () => {
  const { phone, laptop } = await phoneAndLaptop(server, 'twofold');
  await phone.openSection('Profile');
  await laptop.put('/me', { email: 'new@example.com' });
  await phone.page.getByLabel('First name').fill('Ada');
  await phone.press('Save');
  await phone.sees('Saved.');
  expect(await laptop.me()).toMatchObject({ firstName: 'Ada', email: 'new@example.com' });

  await phone.openSection('Privacy and limit');
  await phone.page.getByRole('group', { name: 'Your list of friends' }).getByLabel('Private').check();
  await ok(laptop.put('/me/settings', { maxAudience: 'friends', unsignedDailyLimit: 5 }));
  await phone.press('Save');
  await phone.sees('Saved.');
  expect(await ok(laptop.get('/me/settings'))).toEqual({
    maxAudience: 'friends',
    friendsListAudience: 'private',
    unsignedDailyLimit: 5,
  });

  await phone.openSection('Passkeys');
  await phone.pressIn('Used for this sign-in', 'Rename');
  await ok(laptop.patch(`/me/passkeys/${(await laptop.passkeys())[0].id}`, { name: 'Phone' }));
  await phone.press('Save');
  await phone.page.getByLabel('Name').waitFor({ state: 'detached' });
  expect((await laptop.passkeys())[0].name).toBe('Phone');
});

test("a limit above the site's ceiling is refused, and one that an app has set is not shown as if it held", async () => {
  const { phone, laptop } = await phoneAndLaptop(server, 'generous');
  await phone.openSection('Privacy and limit');
  await phone.page.getByLabel('Daily limit').fill('100.01');
  await phone.press('Save');
  await phone.page.getByRole('alert').getByText('at most ¤100.00').waitFor();
  expect((await ok(laptop.get('/me/settings'))).unsignedDailyLimit).toBeNull();
  await phone.page.getByLabel('Daily limit').fill('100');
  await phone.press('Save');
  await phone.sees('Saved.');

  await ok(laptop.put('/me/settings', { unsignedDailyLimit: 900 }));
  await phone.page.reload();
  await phone.sees('so ¤100.00 is what holds');
});

test('two taps on End, 300 ms apart, end one sign-in, and the log names it', async () => {
  const { phone, laptop, signInElsewhere } = await phoneAndLaptop(server, 'hasty');
  await signInElsewhere(FIREFOX.replace('Windows NT 10.0', 'Android 15; Mobile'));
  await phone.openSection('Sign-ins');
  const end = phone.item('Firefox on Android').getByRole('button', { name: 'End' });
  await phone.item('with Passkey').first().waitFor();
  await end.click({ trial: true });
  const { x, y, width, height } = await end.boundingBox();
  await phone.page.mouse.click(x + width / 2, y + height / 2);
  await phone.page.waitForTimeout(300);
  await phone.page.mouse.click(x + width / 2, y + height / 2);
  await end.waitFor({ state: 'detached' });

  await phone.openSection('Security log');
  await phone.item('Sign-in ended').getByText('Firefox on Android, signed in since').waitFor();
  expect(await laptop.sessions()).toHaveLength(2);
});

test('three passkeys named "Passkey" are told apart in their rows, the question, the sign-ins and the log', async () => {
  const { phone, laptop } = await phoneAndLaptop(server, 'triplets');
  await turnOffAutofill(phone);
  await ok(laptop.addPasskey());
  const ids = (await laptop.passkeys()).map(({ id }) => id);
  const [own, laptops, spare] = ids.map((id) => `Passkey #${id}`);
  await phone.openSection('Sign-ins');
  await phone.item('Firefox on Windows').getByText(laptops).waitFor();

  await phone.openSection('Passkeys');
  await phone.item(own).getByText('Used for this sign-in').waitFor();
  await phone.item(laptops).getByRole('button', { name: 'Remove' }).click();
  const question = phone.page.getByRole('dialog', { name: `Remove ${laptops}?` });
  await question.getByText('That signs out Firefox on Windows.').waitFor();
  await phone.answer('Remove');
  await phone.item(laptops).waitFor({ state: 'detached' });
  await phone.pressIn(spare, 'Rename');
  await phone.page.getByLabel('Name').fill('Drawer');
  await phone.press('Save');
  await phone.item('Drawer').waitFor();

  await phone.openSection('Security log');
  await phone.item('Passkey renamed').getByText(`From ${spare} to Drawer`).waitFor();
  await phone.item('Passkey removed').getByText(laptops).waitFor();
  await phone.item('Passkey added').getByText(spare).waitFor();
  await phone.expectAccessible();

  await phone.openSection('Passkeys');
  await phone.pressIn('Used for this sign-in', 'Remove');
  await phone.sees('the passkey that you signed in with was removed');
});

test('an invite outlasts a visit to Sign in and a reload, and a dead one says so until it is corrected', async () => {
  const club = await startBuiltServer({ SIGNUP: 'invite' });
  const [dead, live] = [1, 2].map(() => club.runTessera(['invite']).stdout.split(/\s/)[0]);
  club.runTessera(['invite', '--revoke', dead]);
  const phone = await openPhone(club.url);
  const { page } = phone;
  const refusal = page.getByText('This invite is mistyped, used up or expired.');
  await page.goto(`/signup#invite=${dead}`);
  await refusal.waitFor();
  await page.getByLabel('Username').fill('guest');
  await phone.press('Create a passkey');
  await page.getByRole('alert').waitFor();
  await page.getByLabel('Invite code').fill(live);
  await phone.sees('That username is free.');
  expect(await refusal.count()).toBe(0);
  await page.reload();
  expect(await page.getByLabel('Invite code').inputValue()).toBe(live);

  await page.goto(`/signup#invite=${live.toLowerCase()}`);
  await phone.follow('Sign in');
  await phone.follow('Create an account');
  await page.reload();
  expect(await page.getByLabel('Invite code').inputValue()).toBe(live.toLowerCase());
  await page.getByLabel('Username').fill('guest');
  await phone.press('Create a passkey');
  await phone.sees('Balance of @guest');
});

test('a wrong recovery code loses its error when it is corrected, and a browser without passkeys takes none', async () => {
  const phone = await openPhone(server.url);
  const { page } = phone;
  await page.goto('/recovery');
  await page.getByLabel('Username').fill('nobody');
  await page.getByLabel('Recovery code').fill('wrong');
  await phone.press('Use this code');
  await page.getByRole('alert').waitFor();
  await page.getByLabel('Recovery code').fill('corrected');
  expect(await page.getByRole('alert').count()).toBe(0);

  await page.addInitScript('delete window.PublicKeyCredential');
  await page.reload();
  await phone.sees('This browser does not support passkeys');
  expect(await page.getByLabel('Recovery code').count()).toBe(0);
});
