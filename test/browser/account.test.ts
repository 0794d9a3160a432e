import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { runTessera, startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { withToken } from '../support/tokens.ts';
import { PATIENTLY } from '../support/waiting.ts';

const server = await startBuiltServer();
const idOf = (username) => server.readDatabase(`select id from users where username = '${username}'`);

test('someone downloads their data and leaves, and the other party keeps the payment', async () => {
  const [leaver, friend] = [await openPhone(server.url), await openPhone(server.url)];
  await leaver.signUp('leaver');
  await friend.signUp('friend');
  await friend.page.goto(`/app/pay/${idOf('leaver')}`);
  await friend.reviewPayment('5', 'Farewell');
  await friend.press('Pay ¤5.00');
  await friend.sees('Payment complete');

  await leaver.openSection('Your data');
  const download = leaver.page.waitForEvent('download');
  await leaver.press('Download my data');
  expect(JSON.parse(readFileSync(await (await download).path(), 'utf8')).transactions).toMatchObject([
    { note: 'Farewell' },
  ]);
  await leaver.page.getByLabel('Type your username').fill('friend');
  await leaver.press('Delete my account');
  await leaver.sees('nothing was deleted');
  await leaver.expectAccessible();
  server.writeDatabase('update sessions set verified_at = 0');
  await leaver.page.getByLabel('Type your username').fill('leaver');
  await leaver.press('Delete my account');
  await leaver.sees('Your account has been deleted');
  await expect.poll(leaver.credentials, PATIENTLY).toEqual([]);

  await friend.page.reload();
  await friend.sees('You paid Deleted user');
  expect(await friend.page.getByRole('link', { name: 'Deleted user' }).count()).toBe(0);
  expect([runTessera(['audit'], server.folder).status, friend.errors]).toEqual([0, []]);
});

test('a page downloads and deletes only the account that it was showing', async () => {
  const phone = await openPhone(server.url);
  await phone.muteNews();
  await phone.signUp('shown');
  const browser = phone.page.context();
  const own = await browser.cookies();
  const other = await server.signUp('unseen');
  const [, value] = /tessera_session=([^;]+)/.exec(other.jar.header.cookie);
  const switchAccount = () => browser.addCookies([{ name: 'tessera_session', value, url: server.url }]);
  const downloads = [];
  phone.page.on('download', (download) => downloads.push(download));

  await phone.openSection('Your data');
  await switchAccount();
  await phone.press('Download my data');
  await phone.sees('Nobody can have @unseen again');

  await browser.addCookies(own);
  await phone.page.reload();
  await phone.page.getByLabel('Type your username').fill('shown');
  // The page learns of the other account between the two calls of a deletion.
  await phone.page.route('/me/passkeys', async (route) => {
    await switchAccount();
    await phone.page.evaluate("dispatchEvent(new Event('visibilitychange'))");
    await phone.sees('Nobody can have @unseen again');
    await route.continue();
  });
  const answer = phone.page.waitForResponse((response) => response.request().method() === 'DELETE');
  await phone.press('Delete my account');
  expect([(await (await answer).json()).code, downloads]).toEqual(['account_changed', []]);
  expect((await other.me()).username).toBe('unseen');
});

test('the privacy settings and the daily limit hold for the next payment', async () => {
  const payee = await server.signUp('payee');
  const phone = await openPhone(server.url);
  await phone.signUp('careful');
  await phone.openSection('Privacy and limit');
  await phone.page.getByRole('group', { name: 'Widest audience' }).getByLabel('Private').check();
  await phone.page.getByLabel('Daily limit').fill('10,500');
  await phone.press('Save');
  await phone.sees('“10,500” is unclear. Type 10500.00 or 10.50.');
  await phone.page.getByLabel('Daily limit').fill('10,50');
  await phone.press('Save');
  await phone.sees('Saved.');
  await phone.expectAccessible();

  await phone.goWithin(`/app/pay/${payee.id}`);
  await phone.fillPayment('11', 'Too much');
  expect(await phone.page.getByRole('radio').count()).toBe(1);
  await phone.press('Review');
  await phone.press('Pay ¤11.00');
  await phone.sees('Your daily limit leaves ¤10.50');
  await phone.follow('Back');
  await phone.reviewPayment('10', 'Enough');
  await phone.press('Pay ¤10.00');
  await phone.sees('Payment complete');
  expect((await ok(payee.get('/transactions'))).data).toMatchObject([{ audience: 'private', amount: 10 }]);
});

test('direction marks in a name or a note reorder nothing around them', async () => {
  const phone = await openPhone(server.url, {}, { viewport: { width: 1280, height: 800 } });
  await phone.signUp('reader');
  const tricks = ['\u202eAB', 'A\u2069\u202eB', '\u2067\u2067\u202eAB', '\u202c\u2069\u2069\u202b\u202eAB'];
  for (const [index, trick] of tricks.entries()) {
    const sender = await server.signUp(`trickster${index}`);
    await ok(sender.put('/me', { firstName: trick }));
    expect((await ok(sender.pay({ id: idOf('reader') }, 12.34, { note: trick }))).note).toBe(trick);
  }
  await phone.page.reload();
  await phone.sees('paid you');
  // Our own words, letter by letter as they stand on the screen from left to right.
  const shown = await phone.page
    .locator('.headline, .transaction .amount > span, .details > span')
    .evaluateAll((lines) =>
      lines.map((line) =>
        [...line.childNodes]
          .map((node) => (node.nodeName === 'TEXT-RUN' ? node.firstChild : node))
          .flatMap((node) => {
            if (node.nodeName === 'A') return [['@', node.getBoundingClientRect().left]];
            return [...(node.nodeValue ?? '')].map((letter, at) => {
              const range = new Range();
              range.setStart(node, at);
              range.setEnd(node, at + 1);
              return [letter, range.getBoundingClientRect().left];
            });
          })
          .sort((one, other) => one[1] - other[1])
          .map(([letter]) => letter.trim())
          .join(''),
      ),
    );
  expect(shown).toEqual(tricks.flatMap(() => ['@paidyou', '+¤12.34', 'Private']));
});

test('an invite link signs one person up, and a closed site says that it is', async () => {
  const club = await startBuiltServer({ SIGNUP: 'invite' });
  const link = runTessera(['invite'], club.folder, { PORT: club.port }).stdout.trim().split(' ')[1];
  const phone = await openPhone(club.url);
  async function join(username) {
    await phone.page.goto(link);
    await phone.page.getByLabel('Username').fill(username);
    await phone.expectAccessible();
    await phone.press('Create a passkey');
  }
  await phone.page.goto('/signup');
  await join('invited');
  await phone.sees('Balance of @invited');
  await phone.signOut();
  await join('second');
  await phone.sees('This invite is mistyped, used up or expired.');

  await phone.page.goto(`${(await startBuiltServer({ SIGNUP: 'closed' })).url}/signup`);
  await phone.sees('Sign-up is closed');
  await phone.expectAccessibleInBothThemes();
});

test('someone makes a token, a bot pays with it, and they revoke it', async () => {
  const phone = await openPhone(server.url);
  const payee = await server.signUp('tipped');
  await phone.signUp('botmaker');
  await phone.openSection('Tokens');
  await phone.press('Make a token');
  await phone.page.getByLabel('Name').fill('Tip jar');
  await phone.page.getByLabel('Pay', { exact: true }).check();
  await phone.page.getByLabel('Daily limit').fill('5');
  await phone.press('Make it');
  const bot = withToken(payee, {}, await phone.page.getByText(/^tessera_/).textContent());
  await ok(bot.pay(payee, 2));
  await phone.page.reload();
  await phone.sees('¤3.00 left of ¤5.00 a day');
  expect(await phone.page.getByText(/^tessera_/).count()).toBe(0);
  await phone.pressIn('Tip jar', 'Revoke');
  await phone.sees('You have no tokens.');
  expect((await bot.get('/me')).status).toBe(401);
  await phone.openSection('Security log');
  await phone.item('Token revoked').getByText('Tip jar').waitFor();
});
