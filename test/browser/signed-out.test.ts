import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { phoneAndLaptop, turnOffAutofill } from '../support/own-devices.ts';

const server = await startBuiltServer();

const says = ({ page }, text: string) => page.getByRole('alert').getByText(text).waitFor();
const endPhone = async (laptop) =>
  ok(laptop.delete(`/me/sessions/${(await laptop.sessions()).find(({ current }) => !current).id}`));

test('someone who is signed out from elsewhere is told so, live and later, and returns to where they were', async () => {
  const { phone, laptop } = await phoneAndLaptop(server, 'ended');
  await turnOffAutofill(phone);
  await phone.page.goto('/app/requests?direction=outgoing');
  await phone.page.getByRole('heading', { name: 'Requests', level: 1 }).waitFor();
  await endPhone(laptop);
  await says(phone, 'signed out from another device');
  await phone.expectAccessibleInBothThemes();
  await phone.page.reload();
  await says(phone, 'signed out from another device');

  const stranger = await openPhone(server.url);
  await stranger.page.goto(phone.page.url());
  await stranger.sees('Welcome back');
  expect(await stranger.page.getByRole('alert').count()).toBe(0);

  await phone.press('Sign in with a passkey');
  await phone.page.waitForURL('/app/requests?direction=outgoing');

  await phone.page.goto('/?feed=user');
  await phone.sees('Balance of @ended');
  await endPhone(laptop);
  await says(phone, 'signed out from another device');
  await phone.press('Dismiss');
  await phone.page.reload();
  await phone.follow('Sign in');
  await phone.sees('Welcome back');
  expect(await phone.page.getByRole('alert').count()).toBe(0);
  await phone.press('Sign in with a passkey');
  await phone.page.waitForURL('/?feed=user');
});

test.each([
  [
    'removal',
    'the passkey that you signed in with was removed',
    async (laptop) => ok(laptop.delete(`/me/passkeys/${(await laptop.passkeys())[0].id}`)),
  ],
  ['deletion', 'Your account has been deleted', (laptop) => ok(laptop.delete('/me'))],
  ['suspension', 'suspended your account', () => server.runTessera(['users', 'suspend', 'suspension'])],
  [
    'recovery',
    'your account was recovered',
    async (laptop) => {
      await ok(laptop.recover((await laptop.recoveryCodes())[0]));
      await ok(laptop.addPasskey());
    },
  ],
])('a %s is named on the open page', async (username, text, end) => {
  const { phone, laptop } = await phoneAndLaptop(server, username);
  await end(laptop);
  await says(phone, text);
});

test('an expiry is named, also on a visit after the browser has dropped the cookie', async () => {
  const phone = await openPhone(server.url);
  await phone.signUp('expired');
  server.writeDatabase('update sessions set expires_at = 1 where id = (select max(id) from sessions)');
  await says(phone, 'your sign-in expired');
  await phone.page.context().clearCookies();
  await phone.page.reload();
  await says(phone, 'your sign-in expired');
});

test('signing out is explained in the other tab, and needs no word in its own or on the next visit', async () => {
  const phone = await openPhone(server.url);
  await phone.signUp('tabs');
  const other = { page: await phone.page.context().newPage() };
  await other.page.goto('/');
  await other.page.getByText('Balance of @tabs').waitFor();
  await phone.signOut();
  await says(other, 'You signed out in another tab');
  expect(await phone.page.getByRole('alert').count()).toBe(0);
  await other.page.reload();
  await other.page.getByText('Create an account').waitFor();
  expect(await other.page.getByRole('alert').count()).toBe(0);
});

test('the pages before the sign-in open in a browser that blocks storage', async () => {
  const phone = await openPhone(server.url);
  await phone.page.addInitScript(() => {
    for (const name of ['localStorage', 'sessionStorage'])
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException('Access is denied.', 'SecurityError');
        },
      });
  });
  await phone.page.goto('/');
  await phone.follow('Sign in');
  await phone.sees('Welcome back');
  expect(phone.errors).toEqual([]);
});
