import type { PushMessage } from '../../../src/client/index.ts';
import { addressOf } from '../features/activity/address.ts';
import { isLanguage, LANGUAGES, languageOf } from '../lib/language/languages.ts';
import { addCatalogue, type Catalogue, currentLanguage } from '../lib/language/messages.ts';
import { isAppPage } from './navigation.ts';
import { tagOf, unreadableText, wordingOf } from './push-wording.ts';
import { language as pageLanguage, worker } from './scope.ts';

// A worker cannot import on demand, so it holds its few messages in every language.
const CATALOGUES = import.meta.glob<Catalogue>('../../locales/*.po', {
  query: '?push',
  import: 'default',
  eager: true,
});

const ICON = '/app/install/icon-192.png';

function speak(wanted = pageLanguage): void {
  const language = [wanted, pageLanguage].map(languageOf).find(isLanguage) ?? 'en';
  addCatalogue(language, CATALOGUES[`../../locales/${language}.po`] ?? {});
}

function read(data: PushMessageData | null): { title: string; body?: string; tag: string; address: string } {
  try {
    const message: PushMessage = data?.json();
    speak(message.language);
    const { notification } = message;
    const address = notification ? addressOf(notification) : '/app/account/notifications';
    return { ...wordingOf(message), tag: tagOf(notification), address };
  } catch {
    speak();
    return { title: unreadableText(), tag: 'unreadable', address: '/app/activity' };
  }
}

/** Even a message that cannot be read shows something, since Safari ends a subscription whose pushes show nothing. */
export function showPush(data: PushMessageData | null): Promise<void> {
  const { title, address, ...options } = read(data);
  const lang = currentLanguage();
  const dir = LANGUAGES[lang].direction;
  return worker.registration.showNotification(title, {
    ...options,
    lang,
    dir,
    icon: ICON,
    data: { address },
  });
}

/** An open tab goes there by itself, since only it knows its address and whether it acts for a shared account. */
export async function openTapped(notification: Notification): Promise<void> {
  notification.close();
  const tappedAddress: string = notification.data?.address ?? '/';
  // The one that was last in front comes first.
  const tabs = await worker.clients.matchAll({ type: 'window' });
  const tab = tabs.find(({ url }) => isAppPage(new URL(url).pathname));
  const focused = await tab?.focus().catch(() => undefined);
  if (focused) focused.postMessage({ tappedAddress });
  else await worker.clients.openWindow(tappedAddress);
}

/** The server keeps the sign-in's choices. If this fails, the app mends the subscription when it is next opened. */
export async function renewSubscription(change: PushSubscriptionChangeEvent): Promise<void> {
  const { newSubscription, oldSubscription } = change;
  const subscription =
    newSubscription ??
    (oldSubscription && (await worker.registration.pushManager.subscribe(oldSubscription.options)));
  if (!subscription) return;
  await fetch('/me/push', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ subscription }),
  });
}
