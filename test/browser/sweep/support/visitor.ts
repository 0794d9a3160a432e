import { openPhone } from '../../../support/browser.ts';
import type { Caller } from '../../../support/caller.ts';
import { installControls } from './controls.ts';
import { LAYOUT_SCRIPT, SMALL_PHONE } from './layout.ts';
import { installProbe } from './probe.ts';
import type { Call, Failure } from './relay.ts';
import { NOT_FOUND } from './routes.ts';
import type { Scene } from './scene.ts';
import { installTranslator } from './translator.ts';

/** How to get to a state of a page: who opens which address, and what they then press. */
export interface Trail {
  person: Caller | undefined;
  address: string;
  presses: string[];
}

export const describeTrail = ({ person, address, presses }: Trail) =>
  [`${address} as ${person?.username ?? 'nobody'}`, ...presses].join(' > ');

export type Visitor = Awaited<ReturnType<typeof openVisitor>>;

/** A small phone that translates every page, and can follow any trail, each time from the untouched scene. */
export async function openVisitor(scene: Scene, { locale = 'en-US', isTranslating = true } = {}) {
  const { relay } = scene;
  const phone = await openPhone(relay.url, {}, { viewport: SMALL_PHONE, locale });
  const { page, devtools, authenticatorId } = phone;
  await page.addInitScript(installProbe);
  await page.addInitScript(installControls);
  // As in the headless shell. No browser here can subscribe to push, so `push.test.ts` covers that form.
  await page.addInitScript("Object.defineProperty(Notification, 'permission', { value: 'denied' })");
  if (isTranslating) await page.addInitScript(installTranslator);
  await page.addInitScript(LAYOUT_SCRIPT);
  let loaded: { person: Caller | undefined } | undefined;

  async function rest() {
    try {
      await page.evaluate(() => probe.rest());
    } catch (error) {
      if (!/context was destroyed/.test(error.message)) throw error;
      await rest();
    }
  }

  /** A locator would first load Playwright's own large script into each new document. */
  const shows = (selector: string): Promise<boolean> =>
    page.evaluate((wanted) => document.querySelector(wanted) !== null, selector);

  async function reset(person: Caller | undefined) {
    await page.evaluate(() => window.probe?.freeze());
    const cookies = (person?.jar.header.cookie.split('; ') ?? []).map((pair) => {
      const [name, value] = pair.split(/=(.*)/);
      return { name, value, url: relay.url };
    });
    await Promise.all([
      scene.restore(),
      page.context().clearCookies(),
      devtools.send('WebAuthn.clearCredentials', { authenticatorId }),
    ]);
    await Promise.all([
      page.context().addCookies(cookies),
      phone.hold(passkeyOf(person?.id ? person : scene.member)),
    ]);
    relay.calls = [];
    loaded = { person };
  }

  /** Going within the app is much quicker than a load, and will do while nothing has changed. */
  async function open({ person, address }: Trail, isFresh: boolean) {
    const hasChanged = relay.calls.some(({ isWrite, isFailed }) => isWrite || isFailed);
    // A switch to a shared account makes no write, and lasts as long as the document.
    const hasSwitched = () => shows('.acting-bar');
    if (isFresh || hasChanged || !loaded || loaded.person !== person || (await hasSwitched())) {
      await reset(person);
      await page.goto(address, { waitUntil: 'commit' });
      return;
    }
    relay.calls = [];
    await page.evaluate(
      async ([elsewhere, to]) => {
        history.replaceState(null, '', elsewhere);
        await new Promise((resolve) => requestAnimationFrame(resolve));
        probe.forget();
        history.replaceState(null, '', to);
      },
      [person ? NOT_FOUND.path : '/', address],
    );
  }

  async function restAndFill() {
    await rest();
    if (await page.evaluate((answers) => controls.fill(answers), scene.answers)) await rest();
  }

  return {
    ...phone,
    shows,
    translationFaults: (): Promise<string[]> =>
      page.evaluate((verbatim) => translationFaults(verbatim), scene.usernames),
    /** Follows a trail, and gives the calls of its last step. A fault applies to that step alone. */
    async follow(
      trail: Trail,
      options: { fault?: { name: string; failure: Failure }; isFresh?: boolean } = {},
    ) {
      const { fault, isFresh = false } = options;
      relay.fault = trail.presses.length === 0 ? fault : undefined;
      await open(trail, isFresh);
      let firstCall = 0;
      let isInvalid = false;
      for (const [index, label] of trail.presses.entries()) {
        await restAndFill();
        if (index === trail.presses.length - 1) relay.fault = fault;
        firstCall = relay.calls.length;
        isInvalid = await page.evaluate((wanted) => {
          probe.said.clear();
          return controls.press(wanted);
        }, label);
      }
      await rest();
      return { isInvalid, calls: (): Call[] => relay.calls.slice(firstCall) };
    },
    fill: restAndFill,
  };
}

/** The passkey of a person's software authenticator, as the browser's virtual one takes it. */
function passkeyOf(person: Caller) {
  const [{ id, rpId, userHandle, keyPair, counter }] = person.device.toJSON().credentials;
  const base64 = (text: string) => Buffer.from(text, 'base64url').toString('base64');
  return {
    credentialId: base64(id),
    isResidentCredential: true,
    rpId,
    privateKey: base64(keyPair.privateKey),
    userHandle: base64(userHandle),
    signCount: counter,
  };
}
