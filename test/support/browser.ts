import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, onTestFinished } from 'vitest';
import { ok } from './caller.ts';
import { launchChromium } from './chromium.ts';
import { atEnd } from './scratch.ts';

const require = createRequire(import.meta.url);
const AXE_SOURCE = readFileSync(require.resolve('axe-core/axe.min.js'), 'utf8');
let launching: ReturnType<typeof launchChromium> | undefined;

/** One for each test file. */
export function sharedBrowser() {
  if (launching) return launching;
  atEnd(async () => {
    await (await launching).close();
    launching = undefined;
  });
  launching = launchChromium();
  return launching;
}

/** One person's phone: its own cookies and its own virtual authenticator. */
export async function openPhone(url: string, authenticator = {}, contextOptions = {}) {
  const context = await (await sharedBrowser()).newContext({
    baseURL: url,
    locale: 'en-US',
    viewport: { width: 375, height: 740 },
    // `page.route` does not see what a service worker answers. Tests that need the worker pass 'allow'.
    serviceWorkers: 'block',
    ...contextOptions,
  });
  onTestFinished(() => context.close());
  context.setDefaultTimeout(15_000);
  const page = await context.newPage();
  const errors: string[] = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));

  const devtools = await context.newCDPSession(page);
  await devtools.send('WebAuthn.enable');
  async function attach(options = {}) {
    const usual = {
      protocol: 'ctap2',
      transport: 'internal',
      hasResidentKey: true,
      hasUserVerification: true,
      isUserVerified: true,
    };
    const added = await devtools.send('WebAuthn.addVirtualAuthenticator', {
      options: { ...usual, ...options },
    });
    return {
      ...added,
      credentials: async () => (await devtools.send('WebAuthn.getCredentials', added)).credentials,
      /** Whether its prompts are answered at once, or wait. */
      answerPrompts: (enabled: boolean) =>
        devtools.send('WebAuthn.setAutomaticPresenceSimulation', { ...added, enabled }),
      hold: (credential) => devtools.send('WebAuthn.addCredential', { ...added, credential }),
    };
  }
  const own = await attach(authenticator);
  const { authenticatorId } = own;

  const press = (name: string) => page.getByRole('button', { name, exact: true }).click();
  const answer = (name: string) =>
    page.getByRole('dialog').getByRole('button', { name, exact: true }).click();
  async function follow(name: string | RegExp) {
    await page.getByRole('link', { name, exact: true }).click();
    // The open page stays until the next one's code is there.
    await page.locator('[data-navigating]').waitFor({ state: 'detached' });
  }
  const sees = (text: string) => page.getByText(text).first().waitFor();
  const item = (text: string) => page.getByRole('listitem').filter({ hasText: text });
  /** Quicker than a locator in a new document, into which Playwright would first load a large script. */
  async function untilGone(selector: string) {
    const isThere = await page.evaluate((wanted) => document.querySelector(wanted) !== null, selector);
    if (isThere) await page.locator(selector).first().waitFor({ state: 'detached' });
  }
  return {
    page,
    item,
    untilGone,
    /** Presses a button of the list item that has this text, and agrees if it asks. */
    async pressIn(text: string, name: string) {
      const button = item(text).getByRole('button', { name, exact: true });
      const asks = (await button.getAttribute('aria-haspopup')) === 'dialog';
      await button.click();
      if (asks) await answer(name);
    },
    /** From the next load on, the page hears nothing from the server unless it asks. */
    muteNews: () => page.route('/me/notifications/stream*', () => {}),
    /** Presses a button and agrees to its question. */
    async confirm(name: string) {
      await press(name);
      await answer(name);
    },
    /** Presses a button, and gives the name and the text of the file that comes. */
    async download(name: string) {
      const [file] = await Promise.all([page.waitForEvent('download'), press(name)]);
      return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') };
    },
    errors,
    devtools,
    ...own,
    attach,
    press,
    answer,
    follow,
    sees,
    passVerification: (isUserVerified: boolean) =>
      devtools.send('WebAuthn.setUserVerified', { authenticatorId, isUserVerified }),
    async signUp(username: string) {
      await page.goto('/signup');
      await page.getByLabel('Username').fill(username);
      await press('Create a passkey');
      await sees(`Balance of @${username}`);
    },
    async openSection(name: string) {
      await follow('Account');
      await follow(name);
      await page.getByRole('heading', { name, level: 1 }).waitFor();
    },
    async signOut() {
      await follow('Account');
      await press('Sign out');
      await sees('Create an account');
    },
    async fillPayment(amount: string, note: string) {
      await page.getByLabel('Amount').fill(amount);
      await page.getByLabel('What is it for?').fill(note);
    },
    async reviewPayment(amount: string, note: string) {
      await this.fillPayment(amount, note);
      await press('Review');
    },
    /** As a link within the app would, which is much quicker than a load. */
    goWithin: (path: string) => page.evaluate((to) => history.pushState(null, '', to), path),
    async expectAccessibleInBothThemes() {
      await untilGone('.loading');
      await page.emulateMedia({ colorScheme: 'dark' });
      // The themes differ only in their colours.
      await this.expectAccessible({ runOnly: ['color-contrast', 'link-in-text-block'] });
      await page.emulateMedia({ colorScheme: 'light' });
      await this.expectAccessible();
    },
    async expectAccessible(axeOptions = {}) {
      // Unlike `page.evaluate`, this lets the browser reuse what it compiled for an earlier document.
      if (!(await page.evaluate("'axe' in window")))
        await devtools.send('Runtime.evaluate', { expression: AXE_SOURCE });
      const violations = await page.evaluate(
        async (options) => (await axe.run({ resultTypes: ['violations'], ...options })).violations,
        axeOptions,
      );
      expect(
        violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        page.url(),
      ).toEqual([]);
      expect(
        await page.evaluate('document.documentElement.scrollWidth <= innerWidth'),
        'fits the screen',
      ).toBe(true);
    },
  };
}

/** Someone at the web app, and someone else who uses the API. */
export async function withOther(server, name: string, contextOptions = {}) {
  const phone = await openPhone(server.url, {}, contextOptions);
  await phone.signUp(name);
  const other = await server.signUp(`other-${name}`);
  const [me] = (await ok(other.get(`/profiles?query=${name}`))).profiles;
  return { phone, me, other };
}
