// How a page gets its language. `sweep/languages.test.ts` looks at the pages themselves.
import type { Page } from 'playwright-core';
import { expect, test } from 'vitest';
import { LANGUAGES } from '../../src/base/languages.ts';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { translatorOf } from '../support/languages.ts';

const server = await startBuiltServer({ DEFAULT_LANGUAGE: 'es' });
const [es, de, ja] = (['es', 'de', 'ja'] as const).map(translatorOf);

const isIn = (page: Page, language: string) => page.locator(`html[lang=${language}] h1`).waitFor();
const storedLanguage = (page: Page) => page.evaluate(() => localStorage.getItem('language'));

async function open(locale: string) {
  const phone = await openPhone(server.url, {}, { locale });
  const loads: string[] = [];
  phone.page.on('request', (request) => request.isNavigationRequest() && loads.push(request.url()));
  return { ...phone, loads };
}

async function signUp(page: Page, username: string) {
  await page.locator('input[name=username]').fill(username);
  await page.locator('[type=submit]').click();
  await page.locator('.balance-card').waitFor();
}

test("the site's default serves a browser with none of the languages, after one reload that keeps a recovery link", async () => {
  const { page, loads } = await open('fi-FI');
  await page.goto('/recovery#username=ada&code=ABCD-1234', { waitUntil: 'commit' });
  await isIn(page, 'es');
  expect(await page.getByLabel(es('Recovery code'), { exact: true }).inputValue()).toBe('ABCD-1234');
  expect([page.url(), loads.length]).toEqual([`${server.url}/recovery`, 2]);
  await page.goto('/login');
  await isIn(page, 'es');
  expect(loads).toHaveLength(3);
});

test('without storage, the default and a pick each take one reload', async () => {
  const { page, loads } = await open('fi-FI');
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new Error('The storage is full.');
    };
  });
  await page.goto('/', { waitUntil: 'commit' });
  await isIn(page, 'es');
  await page.getByRole('combobox').selectOption('ar');
  await page.locator('html[lang=ar][dir=rtl] h1').waitFor();
  expect(loads).toHaveLength(3);
});

test("a visitor's pick beats the browser and goes into their account, and a change spares another tab's form", async () => {
  const { page, follow, press } = await open('fr-CA');
  const friend = await server.signUp('friend');
  await page.goto('/signup');
  await isIn(page, 'fr');
  await page.getByRole('combobox').selectOption('de');
  await isIn(page, 'de');
  const carried = page.waitForResponse('/me/settings');
  await signUp(page, 'picker');
  expect((await (await carried).json()).language).toBe('de');

  const otherTab = await page.context().newPage();
  await otherTab.goto(`/app/pay/${friend.id}`);
  await otherTab.locator('.amount-field input').fill('12');
  await follow(de('Account'));
  await follow(de('Language'));
  await page.getByRole('combobox').selectOption('ja');
  await press(de('Save'));
  await isIn(page, 'ja');

  // A payment makes the other tab read the session again. At home it has nothing to lose.
  const [me] = (await ok(friend.get('/profiles?query=picker'))).profiles;
  await ok(friend.pay(me, 7));
  await otherTab.getByText('507').first().waitFor();
  expect(await otherTab.locator('html[lang=de] .amount-field input').inputValue()).toBe('12');
  await otherTab.locator('.navigation > [href="/"]').click();
  await ok(friend.pay(me, 1));
  await isIn(otherTab, 'ja');

  await page.getByRole('combobox').selectOption('browser');
  await press(ja('Save'));
  await isIn(page, 'fr');
});

test('a member who acts for a shared account changes their own language, and stays in that account', async () => {
  const { page, press, follow, signUp: join } = await open('en-US');
  await join('member');
  const { account } = await (
    await page.request.post('/accounts', {
      data: { username: 'club', name: 'Club' },
      headers: { origin: server.url },
    })
  ).json();
  await page.goto(`/app/shared/${account.id}`);
  await press('Switch to it');
  await page.locator('.acting-bar').waitFor();
  await follow('Account');
  await follow('Language');
  await page.getByRole('combobox').selectOption('de');
  await press('Save');
  await page.locator('html[lang=de] .acting-bar').waitFor();
  expect((await (await page.request.get('/me/settings')).json()).language).toBe('de');
});

test("a shared computer keeps nothing of a person's language, which their next sign-in brings back", async () => {
  const { page, press } = await open('en-GB');
  await page.goto('/signup');
  await page.getByRole('combobox').selectOption('de');
  await isIn(page, 'de');
  await page.getByLabel(de('This is a shared computer')).check();
  const carried = page.waitForResponse('/me/settings');
  await signUp(page, 'guest');
  await carried;
  expect(await storedLanguage(page)).toBe(null);
  await press(de('Sign out'));
  await isIn(page, 'en');

  // The virtual authenticator answers the sign-in page's autofill by itself.
  await page.goto('/login', { waitUntil: 'commit' });
  await page.locator('html[lang=de] .balance-card').waitFor();
  expect(await storedLanguage(page)).toBe(null);
});

test('a page stays until the next has loaded, and one whose messages are lost comes with a reload', async () => {
  const { page, press } = await open('de-DE');
  await page.goto('/signup');
  await signUp(page, 'patient');
  await page.route('/assets/de-*.js', (route) => route.abort(), { times: 1 });
  await page.locator('.navigation > [href="/app/account"]').click();
  await press(de('Reload'));
  await page.getByRole('heading', { name: de('Security') }).waitFor();

  await page.evaluate(() => {
    window.wasBlank = false;
    new MutationObserver(() => {
      window.wasBlank ||= !document.querySelector('h1')?.checkVisibility();
    }).observe(document.body, { childList: true, subtree: true });
    // However slow the machine is, the app's patience must not run out.
    const { setTimeout: startTimer } = window;
    window.setTimeout = (act, ms) => startTimer(act, ms === 1000 ? 60_000 : ms);
  });
  await page.locator('main [href="/app/account/passkeys"]').click();
  await page.locator('h1:focus', { hasText: de('Passkeys') }).waitFor();
  expect(await page.evaluate('wasBlank')).toBe(false);
});

test.each(LANGUAGES)(
  'the first page needs at most 150 KB of JavaScript in %s, signed in or not',
  async (language) => {
    const { page } = await open(language);
    await page.goto('/');
    await page.locator('[href="/signup"]').click();
    await signUp(page, `light-${language}`);
    await page.locator(`html[lang=${language}] .placeholder`).first().waitFor();
    const scripts = await page.evaluate(() =>
      performance
        .getEntriesByType('resource')
        .filter(({ name }) => name.endsWith('.js'))
        .map(({ transferSize }) => transferSize),
    );
    expect(Math.min(...scripts)).toBeGreaterThan(0);
    expect(scripts.reduce((sum, size) => sum + size)).toBeLessThanOrEqual(150_000);
  },
);
