import { expect, test } from 'vitest';
import { readTranslations } from '../../scripts/messages/po-files.ts';
import { messageIdOf } from '../../web/src/lib/language/message-id.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { openPushPhone } from '../support/push-phone.ts';
import { startPushService } from '../support/push-service.ts';
import { PATIENTLY } from '../support/waiting.ts';

const PAGE = '/app/account/notifications';

const service = await startPushService();
const server = await startBuiltServer({ OUTBOUND_ALLOW: service.host });
const grace = await server.signUp('grace');

async function signUp(username: string) {
  const phone = await openPushPhone(server.url, service);
  await phone.signUp(username);
  const [me] = (await ok(grace.get(`/profiles?query=${username}`))).profiles;
  return { ...phone, me };
}

async function turnOn(phone) {
  await phone.page.goto(PAGE);
  await phone.press('Turn on notifications');
  await phone.sees('Notifications are now on.');
}

async function request({ page, fillPayment, press, sees }) {
  await page.goto(`/app/request/${grace.id}`);
  await fillPayment('5', 'Tea');
  await press('Review');
  await press('Request ¤5.00');
  await sees('Request pending');
}

const untilStored = (phone, expected) =>
  expect.poll(async () => (await phone.status()).subscription, PATIENTLY).toMatchObject(expected);

test('from the offer after a request, to a push that the worker shows and a tap that opens its page', async () => {
  const phone = await signUp('ada');
  const { page, browser, press, sees, me } = phone;
  await request(phone);
  await phone.expectAccessible();
  await phone.follow('Set up notifications');
  await page.getByLabel('Likes and comments').uncheck();
  expect(browser.prompts).toBe(0);
  await press('Turn on notifications');
  await sees('Notifications are now on.');
  expect(browser.prompts).toBe(1);
  await untilStored(phone, { kinds: ['payments', 'requests', 'friends', 'account'], language: 'en' });

  const nextShown = async (count: number) =>
    phone.deliver(JSON.stringify((await browser.device.messages(count)).at(-1)));
  await ok(grace.pay(me, 12.5, { note: 'Lunch' }));
  expect(await nextShown(1)).toMatchObject({ title: 'grace paid you', body: '\u200e@grace', lang: 'en' });

  await page.getByLabel('Show amounts, notes and comments').check();
  await press('Save');
  await sees('Saved.');
  const paid = await ok(grace.pay(me, 3, { note: 'Cake' }));
  const shown = await nextShown(2);
  expect(shown).toMatchObject({ title: 'grace paid you ¤3.00', body: '\u200e@grace\nCake' });
  expect((await nextShown(2)).tag).toBe(shown.tag);
  expect(await phone.tap(shown)).toEqual(['close', 'focus']);
  await page.waitForURL(`/app/transactions/${paid.id}`);
  await sees('Payment complete');
  await page.goto('/site');
  expect(await phone.tap(shown)).toEqual(['close', `open /app/transactions/${paid.id}`]);

  await page.goto(PAGE);
  await press('Send a test');
  expect((await nextShown(3)).title).toBe('Notifications work on this device');
  await phone.item("Handed to this browser's push service").nth(2).waitFor();
  await phone.expectAccessibleInBothThemes();

  const [first] = await browser.device.messages(1);
  const english = '{who} paid you';
  const arabic = readTranslations('web/locales/ar.po').get(messageIdOf(english)) ?? english;
  expect(await phone.deliver(JSON.stringify({ ...first, language: 'ar' }))).toMatchObject({
    title: arabic.replace('{who}', '\u2068grace\u2069'),
    lang: 'ar',
    dir: 'rtl',
  });
  for (const unreadable of ['', 'not JSON', '{"notification":{}}'])
    expect((await phone.deliver(unreadable)).title).toBe('You have a new notification');

  await press('Turn off notifications');
  await sees('Turn on notifications');
  expect([await phone.status(), browser.held]).toEqual([{ deliveries: [] }, null]);
  expect(phone.errors).toEqual([]);
});

test('a changed endpoint or key is mended, an expired sign-in resumes, and signing out ends it all', async () => {
  const phone = await signUp('edith');
  const { page, browser, press, me } = phone;
  await turnOn(phone);
  await page.getByLabel('Friend requests').uncheck();
  await press('Save');
  await phone.sees('Saved.');
  const { kinds } = (await phone.status()).subscription;

  const moved = service.subscribe((await ok(grace.get('/site'))).pushKey).subscription;
  await phone.changeSubscription(moved);
  await untilStored(phone, { endpoint: moved.endpoint, kinds });

  async function expectNewSubscription(cause: () => Promise<unknown>) {
    const before = browser.device;
    await cause();
    await expect.poll(() => browser.device !== before, PATIENTLY).toBe(true);
    await untilStored(phone, { endpoint: browser.device.subscription.endpoint, kinds });
  }
  await expectNewSubscription(() => page.goto('/'));
  browser.held.key = [4, 1, 2, 3];
  await expectNewSubscription(() => page.reload());

  server.writeDatabase(`update outbound_receivers set details = json_set(details, '$.language', 'fr')`);
  await page.reload();
  await untilStored(phone, { language: 'en' });

  server.writeDatabase(`update sessions set expires_at = 1 where user_id = ${me.id}`);
  await page.reload();
  await expect.poll(() => browser.held, PATIENTLY).toBe(null);
  // The virtual authenticator answers the offer in autofill.
  await expectNewSubscription(() => page.goto('/login'));

  const { closings } = browser;
  await phone.signOut();
  await expect.poll(() => page.evaluate('localStorage.push'), PATIENTLY).toBeUndefined();
  expect([browser.held, browser.closings, browser.prompts]).toEqual([null, closings + 1, 1]);
});

test('the page says what is in the way, and the offer can be declined for good', async () => {
  const phone = await signUp('hedy');
  const { page, browser, press, sees } = phone;
  await request(phone);
  await press('No, thanks');
  await page.reload();
  await sees('Report this request');
  expect(await page.getByText('Set up notifications').count()).toBe(0);

  browser.isServiceDown = true;
  await page.goto(PAGE);
  await press('Turn on notifications');
  await sees('The browser could not reach its push service.');
  browser.isServiceDown = false;

  await page.route('/me/push', (route) =>
    route.request().method() === 'POST' ? route.fetch().then(() => route.abort()) : route.continue(),
  );
  await press('Turn on notifications');
  await sees('Notifications are now on.');
  browser.device.answers.push(500);
  await press('Send a test');
  await sees('Not sent, because the push service refused it');

  // The permission is taken back in the browser's settings.
  await page.evaluate('delete localStorage.permission');
  await page.reload();
  await expect.poll(phone.status, PATIENTLY).toEqual({ deliveries: [] });
  browser.answer = 'denied';
  await press('Turn on notifications');
  await sees('Notifications are blocked for this site.');

  await page.addInitScript('delete window.PushManager');
  await page.reload();
  await sees('This browser cannot get notifications');
  await page.addInitScript('navigator.standalone = false');
  await page.reload();
  await sees('choose Add to Home Screen');
});

test('a shared computer is offered nothing', async () => {
  const phone = await openPushPhone(server.url, service);
  await phone.page.goto('/signup');
  await phone.page.getByLabel('This is a shared computer').check();
  await phone.signUp('joan');
  await request(phone);
  expect(await phone.page.getByText('Set up notifications').count()).toBe(0);
  await phone.page.goto(PAGE);
  await phone.sees('A shared computer gets no notifications');
});
