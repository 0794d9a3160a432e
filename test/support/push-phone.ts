// Chromium with the app's real service worker. Its push service is the test's own, and since the headless shell has no
// notifications of its own, the permission and what is shown are stood in for too.
import { expect } from 'vitest';
import { openPhone } from './browser.ts';
import { PATIENTLY } from './waiting.ts';

/** Runs in each page, before the app. */
function standIn() {
  const toSubscription = (held) =>
    held && {
      endpoint: held.json.endpoint,
      options: { applicationServerKey: new Uint8Array(held.key).buffer },
      toJSON: () => held.json,
      unsubscribe: () => callStandIn('unsubscribe'),
    };
  PushManager.prototype.getSubscription = async () => toSubscription(await callStandIn('get'));
  PushManager.prototype.subscribe = async ({ applicationServerKey }) =>
    toSubscription(await callStandIn('subscribe', [...applicationServerKey]));
  ServiceWorkerRegistration.prototype.getNotifications = async () => [{ close: () => callStandIn('close') }];
  Object.defineProperty(Notification, 'permission', { get: () => localStorage.permission ?? 'default' });
  Notification.requestPermission = async () => (localStorage.permission ??= await callStandIn('ask'));
}

export async function openPushPhone(url: string, service, contextOptions = {}) {
  const phone = await openPhone(url, {}, { serviceWorkers: 'allow', ...contextOptions });
  const { page, devtools } = phone;
  const browser = {
    answer: 'granted',
    isServiceDown: false,
    prompts: 0,
    closings: 0,
    held: null,
    device: null,
  };
  const calls = {
    get: () => browser.held,
    subscribe(key: number[]) {
      if (browser.isServiceDown) throw new Error('Registration failed - push service error');
      browser.device = service.subscribe(Buffer.from(key).toString('base64url'));
      browser.held = { key, json: browser.device.subscription };
      return browser.held;
    },
    unsubscribe() {
      browser.held = null;
    },
    close: () => browser.closings++,
    ask() {
      browser.prompts++;
      return browser.answer;
    },
  };
  await page.context().exposeFunction('callStandIn', (name, value) => calls[name](value));
  await page.context().addInitScript(standIn);

  let registrationId: string;
  devtools.on('ServiceWorker.workerRegistrationUpdated', ({ registrations }) => {
    registrationId = registrations.at(-1)?.registrationId ?? registrationId;
  });
  await devtools.send('ServiceWorker.enable');
  const worker = () => page.context().serviceWorkers().at(-1);

  return {
    ...phone,
    browser,
    /** Gives what the worker shows for this message. */
    async deliver(data: string) {
      await page.evaluate(() => navigator.serviceWorker.ready);
      await worker().evaluate(() => {
        self.shown = undefined;
        registration.showNotification = async (title, options) => {
          self.shown = { title, ...options };
        };
      });
      await devtools.send('ServiceWorker.deliverPushMessage', { origin: url, registrationId, data });
      const readShown = () => worker().evaluate(() => self.shown);
      await expect.poll(readShown, PATIENTLY).toBeDefined();
      return readShown();
    },
    /** Chromium has no way to tap a notification, so this sends the event. Gives what the worker then does. */
    tap: (shown) =>
      worker().evaluate(async ({ data }) => {
        const done = [];
        clients.openWindow = async (address) => done.push(`open ${address}`);
        WindowClient.prototype.focus = async function () {
          done.push('focus');
          return this;
        };
        const notification = { data, close: () => done.push('close') };
        await new Promise((waitUntil) =>
          dispatchEvent(Object.assign(new Event('notificationclick'), { notification, waitUntil })),
        );
        return done;
      }, shown),
    /** As when a browser has moved its subscription by itself. */
    changeSubscription: (newSubscription) =>
      worker().evaluate(
        (newSubscription) =>
          new Promise((waitUntil) =>
            dispatchEvent(Object.assign(new Event('pushsubscriptionchange'), { newSubscription, waitUntil })),
          ),
        newSubscription,
      ),
    status: () => page.evaluate(async () => (await fetch('/me/push')).json()),
  };
}
