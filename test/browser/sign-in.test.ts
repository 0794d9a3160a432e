import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';

const server = await startBuiltServer();

test('a security key without discoverable credentials signs in by username, and lands where it was going', async () => {
  const phone = await openPhone(server.url, { transport: 'usb', hasResidentKey: false });
  await phone.signUp('usb');
  await phone.signOut();
  await phone.page.goto('/app/requests');
  await phone.page.getByLabel('Username').fill('USB');
  await phone.press('Sign in with a passkey');
  await phone.sees('No payment requests');
});

test('a username is checked as it is typed, and each failure of the prompt says what it was and leaves a way on', async () => {
  await server.signUp('taken');
  const phone = await openPhone(server.url);
  const { page } = phone;
  await page.goto('/');
  await phone.follow('Create an account');
  for (const [typed, verdict] of [
    ['Taken', 'The username "Taken" is taken.'],
    ['two words', 'The username must have 2 to 50 characters'],
    ['free', 'That username is free.'],
  ]) {
    await page.getByLabel('Username').fill(typed);
    await page.getByRole('status').getByText(verdict).waitFor();
  }
  expect(phone.errors).toEqual([]);

  async function failsWith(message, changes = {}) {
    const change = async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, json: { ...(await response.json()), ...changes } });
    };
    await page.route('/signup/public-key/challenge', change, { times: 1 });
    await phone.press('Create a passkey');
    await page.getByRole('alert').getByText(message).waitFor();
  }
  await phone.passVerification(false);
  await failsWith('The passkey prompt was closed');
  await phone.passVerification(true);
  await phone.answerPrompts(false);
  await failsWith('The passkey prompt timed out', { timeout: 200 });
  await phone.answerPrompts(true);
  await failsWith('cannot make a kind of passkey', { pubKeyCredParams: [{ type: 'other', alg: -7 }] });
  await failsWith('refuses passkeys at this address', { rp: { id: '127.0.0.1', name: 'Other' } });
  await phone.press('Create a passkey');
  await phone.sees('Balance of @free');

  await phone.signOut();
  await phone.follow('Create an account');
  await page.getByLabel('Username').fill('second');
  const id = Buffer.from((await phone.credentials())[0].credentialId, 'base64').toString('base64url');
  await failsWith('already has a passkey', { excludeCredentials: [{ type: 'public-key', id }] });

  await page.addInitScript('delete window.PublicKeyCredential');
  await page.reload();
  await phone.sees('This browser does not support passkeys');
  await page.getByRole('button', { name: "Copy this page's address" }).waitFor();
  await phone.expectAccessibleInBothThemes();
});

test('an autofill offer that stays open is renewed before its challenge expires', async () => {
  const phone = await openPhone(server.url);
  await phone.signUp('patient');
  await phone.signOut();
  await phone.answerPrompts(false);
  await phone.page.clock.install();
  const firstOffer = phone.page.waitForResponse('/login/public-key/challenge');
  await phone.page.goto('/login');
  const { challenge: stale } = await (await firstOffer).json();

  await phone.page.route('/login/public-key/challenge', async (route) => {
    await phone.answerPrompts(true);
    await route.continue();
  });
  const answer = phone.page.waitForRequest('/login/public-key');
  await phone.page.clock.fastForward('06:00');
  const { clientDataJSON } = (await answer).postDataJSON().response;
  expect(JSON.parse(Buffer.from(clientDataJSON, 'base64url').toString()).challenge).not.toBe(stale);
  await phone.sees('Balance of @patient');
  expect(phone.errors).toEqual([]);
});

test('when the sign-in has ended, the app asks for a new one', async () => {
  const phone = await openPhone(server.url);
  await phone.muteNews();
  await phone.signUp('ended');
  // Or the home page's own requests would be the ones to find out.
  for (const text of ['Nothing here yet', 'Get recovery codes']) await phone.sees(text);
  await phone.answerPrompts(false);
  await phone.page.context().clearCookies();
  await phone.follow('Requests');
  await phone.sees('Welcome back');
});

test('at another address, the page says which one to use', async () => {
  const phone = await openPhone(`http://127.0.0.1:${server.port}`);
  await phone.page.goto('/signup');
  await phone.sees(`cannot work at http://127.0.0.1:${server.port}`);
  await phone.expectAccessibleInBothThemes();
  await phone.follow(`Go to ${server.url}`);
  await phone.sees('Create your account');
});
