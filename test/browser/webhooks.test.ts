import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { isSignedWith, startReceiver } from '../support/webhooks.ts';

const receiver = await startReceiver();
const { host } = receiver;
const server = await startBuiltServer({ OUTBOUND_ALLOW: host });

test('only an organiser is offered webhooks, and adds one, tests it and removes it', async () => {
  const phone = await openPhone(server.url);
  const { page } = phone;
  await phone.signUp('ada');
  await phone.follow('Account');
  await phone.sees('API reference');
  expect(await page.getByRole('link', { name: 'Webhooks' }).count()).toBe(0);
  await phone.goWithin('/app/account/webhooks');
  await phone.sees('Only organisers can have webhooks here.');

  server.writeDatabase("update profiles set role = 'organiser'; update sessions set verified_at = 0");
  await page.goto('/');
  await phone.openSection('Webhooks');
  await phone.press('Add a webhook');
  await page.getByLabel('Web address').fill(`ftp://${host}/hook`);
  await phone.press('Add it');
  await page.getByRole('alert').getByText('https').waitFor();
  await page.getByLabel('Web address').fill(`http://${host}/hook`);
  await phone.press('Add it');
  const secret = await page.getByText(/^whsec_/).textContent();
  await phone.press('Done');
  await page.getByText(/^whsec_/).waitFor({ state: 'detached' });

  await phone.press('Send a test');
  await phone.sees('Delivered');
  expect(isSignedWith(secret, receiver.calls[0])).toBe(true);
  receiver.answer = () => 503;
  await phone.press('Send a test');
  await phone.sees('The receiver answered with status 503.');

  await phone.confirm('Remove');
  await phone.sees('You have no webhooks.');
  await phone.openSection('Security log');
  await phone.sees('Passkey check passed');
});
