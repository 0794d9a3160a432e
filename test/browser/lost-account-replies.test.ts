// A reply that is lost usually takes its cookie with it, but a connection can also break after the headers.
import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { loseNextReply, phoneAndLaptop, turnOffAutofill } from '../support/own-devices.ts';
import { PATIENTLY } from '../support/waiting.ts';

const server = await startBuiltServer();

test('a sign-up is found to have worked, and a sign-in not to have', async () => {
  const phone = await openPhone(server.url);
  await turnOffAutofill(phone);
  await phone.page.goto('/signup');
  await phone.page.getByLabel('Username').fill('unanswered');
  await loseNextReply(phone, 'POST', '/login/public-key');
  await phone.press('Create a passkey');
  await phone.sees('your account was created');
  await phone.sees('Welcome back');

  await loseNextReply(phone, 'POST', '/login/public-key');
  await phone.press('Sign in with a passkey');
  await phone.sees('This has not gone through');
  await loseNextReply(phone, 'POST', '/login/public-key', { keepsCookie: true });
  await phone.press('Sign in with a passkey');
  await phone.sees('Balance of @unanswered');
});

test('a recovery survives losing the replies to its code and to its passkey, and costs one code', async () => {
  const [code] = await (await server.signUp('unlucky')).recoveryCodes();
  const phone = await openPhone(server.url);
  await turnOffAutofill(phone);
  await phone.page.goto('/recovery');
  await phone.page.getByLabel('Username').fill('unlucky');
  await phone.page.getByLabel('Recovery code').fill(code);
  for (const _try of [1, 2]) await loseNextReply(phone, 'POST', '/recover');
  await phone.press('Use this code');
  await phone.sees('The code may have been used. Try it again now');
  await loseNextReply(phone, 'POST', '/recover');
  await phone.press('Use this code');
  await phone.sees('Make a new passkey');

  await loseNextReply(phone, 'POST', '/me/passkeys');
  await phone.press('Create a passkey');
  await phone.sees('Your new passkey is saved');
  await phone.press('Sign in with a passkey');
  await phone.sees('You are back in');
  await phone.openSection('Recovery codes');
  await phone.sees('You have 9 unused codes');
});

test('new codes that never arrived are not counted as codes that one has, even after a reload', async () => {
  const { phone, laptop } = await phoneAndLaptop(server, 'codeless');
  await laptop.recoveryCodes();
  server.writeDatabase('update recovery_codes set created_at = created_at - 60');
  await phone.openSection('Recovery codes');
  await loseNextReply(phone, 'POST', '/me/recovery-codes');
  await phone.confirm('Make new codes');
  await phone.sees('Any older ones no longer work');
  await phone.page.reload();
  await phone.sees('Any older ones no longer work');
  expect(await phone.page.getByText('unused codes').count()).toBe(0);
  await phone.confirm('Make new codes');
  await phone.sees('Save these now');
  await phone.page.reload();
  await phone.sees('You have 10 unused codes');
});

async function deleteAccount(phone, username: string) {
  await phone.openSection('Your data');
  await phone.page.getByLabel('Type your username').fill(username);
  await phone.press('Delete my account');
}

test.each([
  ['gone', false],
  ['gone-too', true],
])('the deletion of %s is found, and the device forgets its passkey', async (username, keepsCookie) => {
  const phone = await openPhone(server.url);
  await phone.signUp(username);
  await loseNextReply(phone, 'DELETE', '/me', { keepsCookie });
  await deleteAccount(phone, username);
  await phone.sees('Your account has been deleted');
  await expect.poll(phone.credentials, PATIENTLY).toEqual([]);
});

test('a sign-in that ends while a deletion goes astray is not taken for that deletion', async () => {
  const { phone, laptop } = await phoneAndLaptop(server, 'spared');
  await turnOffAutofill(phone);
  await phone.page.route('/me', async (route) => {
    if (route.request().method() !== 'DELETE') return route.fallback();
    await ok(laptop.delete(`/me/sessions/${(await laptop.sessions())[1].id}`));
    await route.abort();
  });
  await deleteAccount(phone, 'spared');
  await phone.sees('This has not gone through');
  await phone.sees('signed out from another device');
  expect(await phone.credentials()).toHaveLength(1);
});
