import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { PATIENTLY } from '../support/waiting.ts';

const server = await startBuiltServer();
const SYNCED = { defaultBackupEligibility: true, defaultBackupState: true };

test('a second passkey is added after a fresh check, named, and removed from the site and from its key', async () => {
  const phone = await openPhone(server.url, SYNCED);
  await phone.signUp('collector');
  await phone.openSection('Passkeys');
  await phone.item('Synced').waitFor();
  await phone.press('Add a passkey');
  await phone.sees('already has a passkey for your account');

  server.writeDatabase('update sessions set verified_at = 0');
  const key = await phone.attach({ transport: 'usb' });
  // The phone passes the check, and the key makes the new passkey.
  await phone.page.route('/me/reauthenticate', async (route) => {
    await phone.answerPrompts(false);
    await key.answerPrompts(true);
    await route.continue();
  });
  await key.answerPrompts(false);
  await phone.press('Add a passkey');
  await phone.item('Security key').getByText('Device-bound').waitFor();

  await phone.pressIn('Security key', 'Rename');
  await phone.page.getByLabel('Name').fill('<b>Drawer</b> 🔑');
  await phone.expectAccessible();
  await phone.press('Save');
  await phone.pressIn('<b>Drawer</b> 🔑', 'Remove');
  await phone.item('Drawer').waitFor({ state: 'detached' });
  await expect.poll(key.credentials, PATIENTLY).toEqual([]);
  expect(await phone.credentials()).toHaveLength(1);
  expect(await phone.page.getByRole('button', { name: 'Remove' }).count()).toBe(0);

  await phone.openSection('Security log');
  await phone.sees('Account created');
  expect(await phone.page.locator('main li strong').allTextContents()).toEqual([
    'Passkey removed',
    'Passkey renamed',
    'Passkey added',
    'Passkey check passed',
    'Account created',
  ]);
  await phone.expectAccessible();
});

test('a sign-in with a security key offers a passkey on the device, but only if it can hold one', async () => {
  const laptop = await openPhone(server.url, { transport: 'usb' });
  await laptop.signUp('roamer');
  async function signInAgain() {
    await laptop.signOut();
    await laptop.page.goto('/login');
    await Promise.race([
      laptop.sees('Balance of @roamer'),
      laptop.press('Sign in with a passkey').catch(() => {}),
    ]);
  }
  await signInAgain();
  await laptop.sees('Your only passkey is on one device');

  const builtIn = await laptop.attach();
  await builtIn.answerPrompts(false);
  await signInAgain();
  await laptop.sees('Sign in faster next time');
  await laptop.expectAccessible();
  await builtIn.answerPrompts(true);
  await laptop.press('Add a passkey here');
  await laptop.sees('This device now has its own passkey');
  expect(await builtIn.credentials()).toHaveLength(1);

  await laptop.answerPrompts(false);
  await signInAgain();
  await laptop.sees('Nothing here yet');
  expect(await laptop.page.locator('.notice').count()).toBe(0);
});

test('a new name reaches the passkey manager', async () => {
  const phone = await openPhone(server.url);
  await phone.signUp('renamed');
  await phone.openSection('Profile');
  await phone.page.getByLabel('First name').fill('Zoë');
  await phone.press('Save');
  await expect
    .poll(phone.credentials, PATIENTLY)
    .toMatchObject([{ userName: 'renamed', userDisplayName: 'Zoë' }]);
  await phone.sees('Saved.');
});

test('a passkey that the site refuses is not left on the device', async () => {
  const strict = await startBuiltServer({ REQUIRE_TRUSTED_ATTESTATION: 'on' });
  const phone = await openPhone(strict.url);
  await phone.page.goto('/signup');
  await phone.page.getByLabel('Username').fill('untrusted');
  await phone.press('Create a passkey');
  await phone.sees('accepts only certain kinds of passkey');
  await expect.poll(phone.credentials, PATIENTLY).toEqual([]);
});

test('a list that is slow to arrive does not remove a passkey that is newer', async () => {
  const phone = await openPhone(server.url);
  await phone.signUp('slowly');
  await phone.openSection('Profile');
  const held = new Promise((resolve) => {
    phone.page.route('/me/passkeys', async (route) => resolve([route, await route.fetch()]), { times: 1 });
  });
  await phone.page.getByLabel('First name').fill('Slow');
  await phone.press('Save');
  const [route, response] = await held;
  await phone.answerPrompts(false);
  const key = await phone.attach({ transport: 'usb' });
  await phone.openSection('Passkeys');
  await phone.press('Add a passkey');
  await phone.item('Security key').waitFor();
  await route.fulfill({ response });
  await phone.openSection('Security log');
  await phone.sees('Passkey added');
  expect(await key.credentials()).toHaveLength(1);
});

test('an unknown passkey is forgotten, but not because the server is a demo or on an empty database', async () => {
  const phone = await openPhone(server.url);
  await phone.signUp('misplaced');
  const [empty, demo] = await Promise.all([startBuiltServer(), startBuiltServer({}, undefined, ['--demo'])]);
  await phone.page.goto(`${empty.url}/login`);
  await phone.sees('This site has no accounts at all');
  await phone.page.goto(`${demo.url}/login`);
  await phone.sees('This is a demo with accounts of its own');
  expect(await phone.credentials()).toHaveLength(1);
  await empty.signUp('first');
  await phone.page.goto(`${empty.url}/login`);
  await phone.sees('This passkey belongs to no account here');
  await expect.poll(phone.credentials, PATIENTLY).toEqual([]);
});

test('a sign-in on another device is listed, and can be ended', async () => {
  const [phone, laptop] = [
    await openPhone(server.url, SYNCED),
    await openPhone(server.url, SYNCED, {
      userAgent: 'Mozilla/5.0 (Windows NT 10.0; rv:140.0) Gecko/20100101 Firefox/140.0',
    }),
  ];
  await phone.signUp('twodevices');
  await laptop.hold((await phone.credentials())[0]);
  await laptop.page.goto('/login');
  await laptop.sees('Balance of @twodevices');
  await laptop.answerPrompts(false);

  await phone.openSection('Sign-ins');
  await phone.item('This one').waitFor();
  await phone.expectAccessible();
  await phone.pressIn('Firefox on Windows', 'End');
  await phone.item('Firefox').waitFor({ state: 'detached' });
  await laptop.page.goto('/app/requests');
  await laptop.sees('Welcome back');
  expect(phone.errors).toEqual([]);
});
