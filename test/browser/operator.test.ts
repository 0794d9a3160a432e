import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { runTessera, startBuiltServer } from '../support/built-server.ts';

test("the operator's grant, suspension and its end reach an open page, and cost no passkey", async () => {
  const server = await startBuiltServer();
  const tessera = (...args) => expect(runTessera(args, server.folder).status).toBe(0);
  const phone = await openPhone(server.url);
  await phone.signUp('ada');

  tessera('grant', 'ada', '25', '--note', '<b>Quiz</b> prize');
  await phone.sees('¤525.00');
  await phone.follow(/^Activity/);
  await phone.item('<b>Quiz</b> prize').getByText("The site's operator granted you ¤25.00").waitFor();
  await phone.expectAccessible();

  // The sign-in page offers the passkey by itself, and this authenticator agrees at once.
  tessera('users', 'suspend', 'ada');
  await phone.sees('This account is suspended');
  expect(await phone.credentials()).toHaveLength(1);

  tessera('users', 'restore', 'ada');
  await phone.press('Sign in with a passkey');
  await phone.openSection('Security log');
  await phone.sees('Suspension lifted by staff');
});
