import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, vi } from 'vitest';
import { startFirefox } from './webdriver.ts';

const PHONE = { width: 375, height: 740 };
const PATIENCE = { timeout: 20_000, interval: 100 };
const AUTHENTICATOR = {
  protocol: 'ctap2_1',
  transport: 'internal',
  hasResidentKey: true,
  hasUserVerification: true,
  isUserConsenting: true,
  isUserVerified: true,
};

/** Runs in the page. Gives the labels of tabs and segments that are one word, and yet take two lines. */
function findBrokenLabels() {
  const labels = [...document.querySelectorAll('.tabs a, .segments label')];
  return labels
    .flatMap((label) => [...label.childNodes])
    .filter((node) => {
      const range = document.createRange();
      range.selectNodeContents(node);
      return /^\S+$/.test(node.textContent) && range.getClientRects().length > 1;
    })
    .map((node) => node.textContent);
}

/** An XPath condition: the element, or a part of it, has just this text. */
const withText = (text: string) => `[descendant-or-self::node()[normalize-space()="${text}"]]`;

/** Signs someone up in a Firefox of their own, which has a virtual authenticator. */
export async function signUpInFirefox(url: string, username: string) {
  const person = await openFirefox(url);
  await person.open('/signup');
  await person.fill('Username', username);
  await person.look('sign-up');
  await person.press('Create a passkey');
  await person.sees(`Balance of @${username}`);
  return person;
}

async function openFirefox(url: string) {
  const send = await startFirefox();
  await send('POST', '/window/rect', PHONE);
  await send('POST', '/webauthn/authenticator', AUTHENTICATOR);

  const evaluate = (script: string, ...args: unknown[]) => send('POST', '/execute/sync', { script, args });
  expect(await evaluate('return innerWidth')).toBe(PHONE.width);

  /** Tries until the element is there and takes the command, since the page may be drawing it again. */
  const command = (xpath: string, name: string, body?: object) =>
    vi.waitFor(async () => {
      const [id] = Object.values(await send('POST', '/element', { using: 'xpath', value: xpath }));
      await send('POST', `/element/${id}/${name}`, body);
    }, PATIENCE);
  const textsOf = (selector: string) =>
    evaluate('return [...document.querySelectorAll(arguments[0])].map((found) => found.innerText)', selector);
  const field = (label: string) => {
    const labelled = `//label[starts-with(normalize-space(), "${label}")]`;
    return `//*[@id=${labelled}/@for] | ${labelled}//input | //input[@aria-label="${label}"]`;
  };

  return {
    textsOf,
    open: (path: string) => send('POST', '/url', { url: url + path }),
    press: (name: string) =>
      command(`//button[normalize-space()="${name}"][not(@disabled or @aria-disabled="true")]`, 'click'),
    follow: (text: string) => command(`//a${withText(text)}`, 'click'),
    fill: (label: string, text: string) => command(field(label), 'value', { text }),
    choose: (label: string) => command(`//label${withText(label)}`, 'click'),
    sees: (text: string) =>
      vi.waitFor(async () => expect((await textsOf('body'))[0]).toContain(text), PATIENCE),
    /** Checks that the page fits, and saves its picture if `FIREFOX_SCREENSHOTS` names a folder. */
    async look(name: string) {
      await vi.waitFor(async () => expect(await textsOf('.loading')).toEqual([]), PATIENCE);
      const overflow =
        'const { scrollWidth, clientWidth } = document.documentElement; return scrollWidth - clientWidth';
      expect(await evaluate(overflow), `${name} fits the screen`).toBe(0);
      expect(await evaluate(`return (${findBrokenLabels})()`), `broken words in ${name}`).toEqual([]);
      const folder = process.env.FIREFOX_SCREENSHOTS;
      if (!folder) return;
      mkdirSync(folder, { recursive: true });
      writeFileSync(join(folder, `${name}.png`), await send('GET', '/moz/screenshot/full'), 'base64');
    },
  };
}
