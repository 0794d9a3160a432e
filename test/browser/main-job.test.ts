import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { runTessera, startBuiltServer } from '../support/built-server.ts';

async function expectHome({ page }, balance, rows) {
  const shown = () => page.getByRole('list', { name: 'Payments' }).getByRole('listitem').allInnerTexts();
  await expect.poll(shown, { timeout: 10_000 }).toEqual(rows.map((row) => expect.stringMatching(row)));
  expect(await page.getByRole('region', { name: 'Your balance' }).innerText()).toContain(balance);
}

test('two people sign up, become friends, pay, request and approve, and find it all after a restart', async () => {
  const server = await startBuiltServer();
  const withWorker = () => openPhone(server.url, {}, { serviceWorkers: 'allow' });
  const [ada, bo] = [await withWorker(), await withWorker()];
  await ada.signUp('ada');
  await bo.signUp('bo');

  await ada.follow('People');
  await ada.page.getByLabel('Search').fill('BO');
  await ada.follow(/@bo/);
  await ada.press('Add friend');
  await ada.sees('Friend request sent');
  await bo.page.reload();
  await bo.follow(/^Requests\s*1\s*waiting/);
  await bo.press('Accept friend');
  await bo.sees('No friend requests');

  await ada.follow('Pay');
  await ada.fillPayment('12,5', 'Lunch 🍜');
  await ada.page.getByRole('radio', { name: 'Friends' }).check();
  await ada.press('Review');
  await ada.press('Pay ¤12.50');
  await ada.sees('Payment complete');

  await bo.follow('Home');
  await bo.follow('Request');
  await bo.item('@ada').click();
  await bo.reviewPayment('7.25', 'Tickets');
  await bo.press('Request ¤7.25');
  await bo.sees('Request pending');

  await ada.follow(/^Requests/);
  await ada.follow('Review');
  await ada.press('Approve and pay ¤7.25');
  await ada.sees('Payment complete');
  for (const phone of [ada, bo]) await phone.signOut();

  await server.restart();

  // A virtual authenticator picks from the autofill menu by itself, unless it is told to wait.
  await ada.follow('Sign in');
  await bo.answerPrompts(false);
  const autofillOffered = bo.page.waitForResponse('/login/public-key/challenge');
  await bo.follow('Sign in');
  await autofillOffered;
  await bo.page.route('/login/public-key/challenge', async (route) => {
    await bo.answerPrompts(true);
    await route.continue();
  });
  await bo.press('Sign in with a passkey');

  await expectHome(ada, '¤480.25', [
    /You paid bo\s+−¤7.25\s+Tickets.*Private/s,
    /You paid bo\s+−¤12.50\s+Lunch 🍜.*Friends/s,
  ]);
  await expectHome(bo, '¤519.75', [/ada paid you\s+\+¤7.25\s+Tickets/, /ada paid you\s+\+¤12.50\s+Lunch 🍜/]);
  expect([...ada.errors, ...bo.errors]).toEqual([]);
  expect(runTessera(['audit'], server.folder).status).toBe(0);
});
