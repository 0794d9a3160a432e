import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { runTessera, startBuiltServer } from '../support/built-server.ts';
import { PATIENTLY } from '../support/waiting.ts';

const server = await startBuiltServer();

async function enterCode(phone, username, code) {
  await phone.page.getByLabel('Username').fill(username);
  await phone.page.getByLabel('Recovery code').fill(code);
  await phone.press('Use this code');
}

test('from a lost device to a recovered account', async () => {
  const lost = await openPhone(server.url);
  await lost.signUp('ada');
  await lost.sees('Your only passkey is on one device');
  await lost.expectAccessible();
  await lost.follow('Get recovery codes');
  await lost.press('Make recovery codes');
  const download = lost.page.waitForEvent('download');
  await lost.follow('Download');
  const codes = readFileSync(await (await download).path(), 'utf8').match(/^[\w-]{29}$/gm);
  expect(codes).toEqual(await lost.page.locator('.codes li').allTextContents());
  await lost.expectAccessibleInBothThemes();
  await lost.follow('Home');
  await lost.sees('Nothing here yet');
  expect([await lost.page.locator('.notice').count(), lost.errors]).toEqual([0, []]);

  const phone = await openPhone(server.url, {}, { colorScheme: 'dark' });
  await phone.page.goto('/login');
  await phone.follow('Lost your passkey?');
  await enterCode(phone, 'ada', 'a guess');
  await phone.sees('The username or the code is wrong');
  await phone.expectAccessible();
  await enterCode(phone, 'Ada', codes[3].toLowerCase());
  await phone.sees('Make a new passkey');
  await phone.page.goto('/app/requests');
  await phone.sees('Make a new passkey');
  await phone.expectAccessibleInBothThemes();
  await phone.press('Create a passkey');
  await phone.sees('You are back in');
  await phone.item('Used for this sign-in').waitFor();
  await phone.expectAccessible();

  const old = phone.page.getByRole('listitem').filter({ hasNotText: 'Used for this sign-in' });
  await old.getByRole('button', { name: 'Remove' }).click();
  await phone.answer('Remove');
  await old.waitFor({ state: 'detached' });
  await phone.openSection('Recovery codes');
  await phone.sees('You have 9 unused codes');

  // Whoever finds the device is signed out, and its browser is told to forget the passkey.
  await lost.page.goto('/app/requests');
  await lost.sees('This passkey belongs to no account here');
  await expect.poll(lost.credentials, PATIENTLY).toEqual([]);

  await phone.signOut();
  await phone.page.goto('/login');
  await phone.sees('Balance of @ada');
});

test("someone with no codes gets back in with the operator's", async () => {
  await server.signUp('bo');
  const code = runTessera(['users', 'recover', 'bo'], server.folder).stdout;
  const phone = await openPhone(server.url);
  await phone.page.goto('/recovery');
  await enterCode(phone, 'bo', code);
  await phone.press('Create a passkey');
  await phone.openSection('Security log');
  await phone.sees('Recovery code issued by staff');
  expect(phone.errors).toEqual([]);
});

test('a recovery that has run out says so', async () => {
  const [code] = await (await server.signUp('tardy')).recoveryCodes();
  const phone = await openPhone(server.url);
  await phone.page.goto('/recovery');
  await enterCode(phone, 'tardy', code);
  await phone.sees('Make a new passkey');
  server.writeDatabase('update sessions set expires_at = 1 where passkey_id is null');
  await phone.press('Create a passkey');
  await phone.sees('That recovery has ended');
  expect(await phone.credentials()).toEqual([]);
});
