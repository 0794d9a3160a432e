// What this browser wants of push, and whether it can have it.
import type { PushChoices, Site } from '../../../../src/client/index.ts';
import { browserValue } from '../../lib/tab-storage.ts';

/** Who has turned push on in this browser. It lets their subscription be made again, should it end without their doing. */
export interface Wish {
  personId: number;
  /** A sign-out in this browser ends the turn, and so the wish. */
  turnId: string;
  choices: PushChoices;
}

export const storedWish = browserValue<Wish>('push');

export const offerAnswered = browserValue<boolean>('push offer answered');

/** The site's key, unless this is the demo or a shared computer. */
export const usableKeyOf = (site: Site): string | undefined =>
  site.sharedSecondsLeft === undefined ? site.pushKey : undefined;

/** Why this browser cannot subscribe, if it cannot. */
export function findObstacle(): 'needsHomeScreen' | 'unsupported' | 'denied' | undefined {
  if ('PushManager' in window && 'Notification' in window && navigator.serviceWorker)
    return Notification.permission === 'denied' ? 'denied' : undefined;
  // Only Apple's browsers have this property.
  return 'standalone' in navigator && !navigator.standalone ? 'needsHomeScreen' : 'unsupported';
}
