import { test } from 'vitest';
import { openPhone, withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { turnOffAutofill } from '../support/own-devices.ts';

const server = await startBuiltServer();

const says = ({ page }, text: RegExp) => page.getByRole('alert').getByText(text).waitFor();

test('a key with no PIN is told to get one, and warned before it spends a recovery code', async () => {
  const laptop = await openPhone(server.url, { transport: 'usb', hasUserVerification: false });
  await laptop.page.goto('/signup');
  await laptop.page.getByLabel('Username').fill('pinless');
  await laptop.press('Create a passkey');
  await says(laptop, /^No account was made.*lacks a PIN.*Set one up/);
  await laptop.page.goto('/recovery');
  await laptop.sees('Before you use up a code');
});

test.each([
  {
    fault: 'counter',
    cause: () => server.writeDatabase('update passkeys set counter = 1000'),
    check: /seems to be a copy.*sign out and use a recovery code/,
    signing: /seems to be a copy.*add one in your account/,
    signIn: /seems to be a copy.*Use another passkey, or a recovery code/,
  },
  {
    fault: 'lock',
    cause: (phone) => phone.passVerification(false),
    check: /^This needs a passkey check.*PIN/,
    signing: /Signing needs a passkey with a PIN/,
    signIn: /PIN.*username.*recovery code/,
  },
])(
  'a fault of the $fault gets the words of each ceremony',
  async ({ fault, cause, check, signing, signIn }) => {
    const { phone, other } = await withOther(server, fault);
    await turnOffAutofill(phone);
    await cause(phone);
    server.writeDatabase('update sessions set verified_at = 0');
    await phone.openSection('Passkeys');
    await phone.press('Add a passkey');
    await says(phone, check);

    await phone.goWithin(`/app/pay/${other.id}`);
    await phone.reviewPayment('1', 'Signed');
    await phone.page.getByLabel('Sign with my passkey').check();
    await phone.page.getByRole('button', { name: /pay ¤1.00/i }).click();
    await says(phone, signing);

    await phone.page.goto('/');
    await phone.signOut();
    await phone.follow('Sign in');
    await phone.press('Sign in with a passkey');
    await says(phone, signIn);
  },
);
