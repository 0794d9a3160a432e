import { IntlMessageFormat } from 'intl-messageformat';
import { expect, test } from 'vitest';
import { poFileOf, readTranslations } from '../../scripts/messages/po-files.ts';
import { messageIdOf } from '../../web/src/lib/language/message-id.ts';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';

const server = await startBuiltServer();
const german = readTranslations(poFileOf('de'));

const inGerman = (english: string, values = {}) =>
  new IntlMessageFormat(german.get(messageIdOf(english)) ?? english, 'de').format(values) as string;

async function openSignUp(locale: string) {
  const { page } = await openPhone(server.url, {}, { locale });
  const wordings: string[] = [];
  page.on('request', (request) => /\/word-refusal-/.test(request.url()) && wordings.push(request.url()));
  await page.goto('/signup');
  return { page, wordings, username: page.locator('[name=username]') };
}

test('a German page loads its wordings with the first refusal, and needs none for a lost connection', async () => {
  const { page, wordings, username } = await openSignUp('de-DE');
  await page.route('/signup/public-key/**', (route) => route.abort());
  await username.fill('anna');
  await username.press('Enter');
  await page.getByText(inGerman('The server could not be reached.')).first().waitFor();
  expect(wordings).toEqual([]);

  await page.unrouteAll();
  await username.fill('änna');
  const rule =
    'This must have 2 to {max, plural, one {# character} other {# characters}}: letters from A to Z, digits, ".", "_" or "-".';
  await page.getByText(inGerman(rule, { max: 50 })).waitFor();
  expect(wordings).toHaveLength(1);
});

test("an English page shows the server's sentence, and loads no wordings", async () => {
  const { page, wordings, username } = await openSignUp('en-GB');
  await username.fill('änna');
  await page.getByText('The username must have 2 to 50 characters').waitFor();
  expect(wordings).toEqual([]);
});
