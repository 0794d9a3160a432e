// Takes a person's data off the screen when they have signed out in another tab, or their shared sign-in has ended.
// That needs no answer from the server, since the computer may be offline.
import { flushSync } from 'react-dom';
import type { SignedOutReason, Site } from '../../../src/client/index.ts';
import { sleep } from '../lib/sleep.ts';
import { createStore } from '../lib/store.ts';
import { queryClient, sessionQuery, tessera, watchSession } from './client.ts';
import { isReloading, reloadTo } from './end-session.ts';
import { keepSignedOutReason, showSignedOutReason } from './signed-out.ts';
import {
  checkHistoryEntry,
  followOtherTabs,
  forgetPerson,
  notePersonShown,
  sharedDeadline,
  wasShared,
  wipeTab,
  wipeTabIfStale,
} from './traces.ts';

// The deadline is compared with the clock, and not set as a timer, because timers stop while a device sleeps.
const CLOCK_CHECK_MS = 1000;
const RECONNECT_MS = 2000;
const WARNING_MS = 60_000;

const clearedReason = createStore<SignedOutReason | undefined>(undefined);
const isAboutToEnd = createStore(false);
let shownUserID: number | undefined;
let isShownShared = false;
let isCleared = false;

/** Once this gives a reason, the page must show nothing else. */
export const useClearedReason = clearedReason.useValue;

export const useIsAboutToEnd = isAboutToEnd.useValue;

export function startClearing(): void {
  wipeTabIfStale();
  checkSignIn();
  watchSession(({ site, person }) => followServer(site, person?.id));
  setInterval(checkSignIn, CLOCK_CHECK_MS);
  addEventListener('storage', checkSignIn);
  document.addEventListener('visibilitychange', checkSignIn);
  // This listener is added before the router's, which therefore never sees an address that is wiped.
  addEventListener('popstate', checkHistoryEntry);
  // The back button can bring back a whole page as it was left, and would paint it before any script runs.
  addEventListener('pagehide', () => {
    document.body.hidden = wasShared();
  });
  addEventListener('pageshow', () => {
    checkSignIn();
    document.body.hidden = false;
  });
}

/** Counted from the answer's arrival, so that the page's deadline is never before the server's. */
export function noteSecondsLeft(seconds: number | undefined): void {
  // An answer can be older than it looks, if the computer fell asleep while it was on its way.
  checkSignIn();
  if (seconds === undefined || isCleared || isReloading()) return;
  // Answers can overtake each other, and the server only ever moves its deadline on.
  sharedDeadline.set(Math.max(sharedDeadline.get() ?? 0, Date.now() + seconds * 1000));
  checkSignIn();
}

function checkSignIn(): void {
  if (isCleared) return;
  const endedElsewhere = followOtherTabs();
  const leftMs = (sharedDeadline.get() ?? Number.POSITIVE_INFINITY) - Date.now();
  isAboutToEnd.set(leftMs <= WARNING_MS);
  if (endedElsewhere) leave(endedElsewhere);
  else if (leftMs <= 0) endShared('idle');
}

function followServer({ sharedSecondsLeft, signedOutReason }: Site, userID: number | undefined): void {
  checkSignIn();
  if (isCleared || isReloading()) return;
  const isAnotherAccount = isShownShared && userID !== shownUserID;
  if (wasShared() && (sharedSecondsLeft === undefined || isAnotherAccount))
    endShared(signedOutReason ?? 'unknown');
  if (isCleared || userID === undefined) return;
  shownUserID = userID;
  isShownShared = sharedSecondsLeft !== undefined;
  notePersonShown();
  noteSecondsLeft(sharedSecondsLeft);
}

function endShared(reason: SignedOutReason): void {
  forgetPerson(reason);
  if (shownUserID === undefined) checkHistoryEntry();
  else leave(reason);
}

function leave(reason: SignedOutReason): void {
  if (shownUserID === undefined) {
    // This page holds nobody's data, but it may be showing a recovery that has just been stopped.
    checkHistoryEntry();
    showSignedOutReason(reason);
    void queryClient.invalidateQueries(sessionQuery);
    return;
  }
  isCleared = true;
  flushSync(() => clearedReason.set(reason));
  checkHistoryEntry();
  queryClient.clear();
  void reloadWhenReachable(reason);
}

/** Only a page load empties the memory. Without a connection, it would leave the browser's error page behind. */
async function reloadWhenReachable(assumed: SignedOutReason): Promise<void> {
  for (;;) {
    const site = await tessera.getSite().catch(() => undefined);
    // An action that was under way may have stored something since.
    wipeTab();
    checkHistoryEntry();
    if (site) {
      const { signedOutReason: fromServer = 'unknown' } = site;
      keepSignedOutReason(fromServer === 'unknown' ? assumed : fromServer);
      return reloadTo('/login');
    }
    await sleep(RECONNECT_MS);
  }
}
