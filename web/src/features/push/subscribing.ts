// Keeps the browser's subscription, the server's record of it and the person's wish in step. It is loaded before the
// later messages are, so it has no text.
import { type PushChoices, PushClient, type PushStatus } from '../../../../src/client/index.ts';
import { ownTessera } from '../../api/client.ts';
import { currentTurnId } from '../../api/traces.ts';
import { currentLanguage } from '../../lib/language/messages.ts';
import { sleep } from '../../lib/sleep.ts';
import { storedWish } from './wish.ts';

// A browser whose push service is blocked may never answer.
const PATIENCE_MS = 20_000;

export const pushClient: PushClient = new PushClient(ownTessera);

/** The browser, and not the server, has stopped the subscription from being made. */
export class SubscribingError extends Error {
  readonly reason: 'notAllowed' | 'noWorker' | 'noService';

  constructor(reason: SubscribingError['reason']) {
    super(reason);
    this.reason = reason;
  }
}

/** All tabs share one subscription. */
const inTurn = <T>(work: () => Promise<T>): Promise<T> =>
  navigator.locks ? navigator.locks.request('push', work) : work();

async function orFail<T>(step: Promise<T>, reason: SubscribingError['reason']): Promise<T> {
  const result = await Promise.race([step, sleep(PATIENCE_MS)]).catch(() => undefined);
  if (!result) throw new SubscribingError(reason);
  return result;
}

const findRegistration = async () => navigator.serviceWorker?.getRegistration().catch(() => undefined);

/** The browser's subscription, if it was made for this key. A site has a new key after its database was replaced. */
async function findHeld(key: string): Promise<PushSubscription | undefined> {
  const held = await (await findRegistration())?.pushManager?.getSubscription();
  const heldKey = new Uint8Array(held?.options.applicationServerKey ?? []);
  return held && heldKey.join() === bytesOf(key).join() ? held : undefined;
}

const bytesOf = (base64url: string): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(atob(base64url.replaceAll('-', '+').replaceAll('_', '/')), (byte) => byte.charCodeAt(0));

/** The server has already let go, so a browser that fails at this gets no more pushes all the same. */
async function leaveBrowser(): Promise<void> {
  const registration = await findRegistration();
  for (const shown of (await registration?.getNotifications?.().catch(() => [])) ?? []) shown.close();
  const held = await registration?.pushManager?.getSubscription().catch(() => undefined);
  await held?.unsubscribe().catch(() => {});
}

/** The old one is never used again. It may be another person's, or its service may have told the server that it is gone. */
async function subscribeAnew(key: string, choices: PushChoices): Promise<void> {
  const { pushManager } = await orFail(navigator.serviceWorker.ready, 'noWorker');
  const replacing = async () => {
    await (await pushManager.getSubscription())?.unsubscribe();
    return pushManager.subscribe({ userVisibleOnly: true, applicationServerKey: bytesOf(key) });
  };
  await register(await orFail(replacing(), 'noService'), choices);
}

const register = (held: PushSubscription, choices: PushChoices): Promise<void> =>
  pushClient.subscribe({ subscription: held.toJSON(), ...choices, language: currentLanguage() });

/** The server's record, if it is of the subscription that this browser holds. */
async function findWorking(key: string) {
  const [{ subscription, deliveries }, held] = await Promise.all([pushClient.getStatus(), findHeld(key)]);
  return held && subscription?.endpoint === held.endpoint ? { subscription, deliveries, held } : undefined;
}

function remember(personId: number, { kinds, showsDetails }: PushChoices): void {
  storedWish.set({ personId, turnId: currentTurnId(), choices: { kinds, showsDetails } });
}

export const areSame = (one: PushChoices, other: PushChoices): boolean =>
  one.showsDetails === other.showsDetails && one.kinds.toSorted().join() === other.kinds.toSorted().join();

/** It has no subscription unless the browser and the server agree on one. */
export function readStatus(personId: number, key: string): Promise<PushStatus> {
  return inTurn(async () => {
    const { subscription, deliveries = [] } = (await findWorking(key)) ?? {};
    // This also notes a change whose reply was lost.
    if (subscription) remember(personId, subscription);
    return { subscription, deliveries };
  });
}

/** Call it only from a tap, since it asks for permission. */
export async function turnOn(personId: number, key: string, choices: PushChoices): Promise<void> {
  if ((await Notification.requestPermission()) !== 'granted') throw new SubscribingError('notAllowed');
  await inTurn(async () => {
    const working = await findWorking(key);
    await (working ? register(working.held, choices) : subscribeAnew(key, choices));
    remember(personId, choices);
  });
}

export function turnOff(): Promise<void> {
  return inTurn(async () => {
    // Should the reply be lost, the next page load must not turn it on again.
    storedWish.set(undefined);
    await pushClient.unsubscribe();
    await leaveBrowser();
  });
}

/** Runs as a page loads, and when someone signs in or out. It never asks for permission. */
export function keepUp(personId: number | undefined, key: string | undefined): Promise<void> {
  return inTurn(async () => {
    const wish = storedWish.get();
    if (!wish) return;
    const isSignedOut = personId === undefined;
    const holds = wish.turnId === currentTurnId() && (isSignedOut || wish.personId === personId);
    if (holds && isSignedOut) return leaveBrowser();
    if (!holds || !key || globalThis.Notification?.permission !== 'granted') {
      await leaveBrowser();
      if (holds && key) await pushClient.unsubscribe();
      return storedWish.set(undefined);
    }
    const working = await findWorking(key);
    if (!working) return subscribeAnew(key, wish.choices);
    const { subscription, held } = working;
    if (subscription.language !== currentLanguage() || !areSame(subscription, wish.choices))
      await register(held, wish.choices);
  });
}
