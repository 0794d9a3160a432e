// Why this browser is signed out. The server tells whoever holds the ended cookie. But a browser drops the cookie when it
// expires, and when one of its own tabs ends the sign-in, so those two cases are worked out here.
import { useEffect } from 'react';
import type { SignedOutReason, Site } from '../../../src/client/index.ts';
import { createStore } from '../lib/store.ts';
import { browserValue, tabValue } from '../lib/tab-storage.ts';
import { queryClient, sessionQuery } from './client.ts';

/** The person needs no explanation, because they have signed out in this tab, or have read it. */
const NONE = 'none';

const CHANNEL = 'signed out';

/** The reason to assume if no other is known. It says nothing of the account. */
const ifSignedOut = browserValue<SignedOutReason>('if signed out');
const acrossReload = tabValue<SignedOutReason>('signed out');
const fromOwnTabs = createStore<SignedOutReason | undefined>(undefined);

function listenToOwnTabs(): () => void {
  const beforeReload = acrossReload.get();
  if (beforeReload) fromOwnTabs.set(beforeReload);
  acrossReload.set(undefined);
  const channel = new BroadcastChannel(CHANNEL);
  channel.addEventListener('message', ({ data }: MessageEvent<SignedOutReason>) => {
    fromOwnTabs.set(data);
    void queryClient.invalidateQueries(sessionQuery);
  });
  return () => channel.close();
}

/** Call this when this tab has ended the sign-in, just before it reloads. */
export function announceSignOut(reason: SignedOutReason): void {
  ifSignedOut.set(undefined);
  acrossReload.set(reason === 'signed_out' ? NONE : reason);
  new BroadcastChannel(CHANNEL).postMessage(reason);
}

export function dismissSignedOutReason(): void {
  ifSignedOut.set(NONE);
  fromOwnTabs.set(NONE);
}

/** Hears of sign-outs in other tabs, and notes each sign-in or recovery, so that its expiry can be told from a first visit. */
export function useSignOutTracking(site: Site | undefined): void {
  useEffect(listenToOwnTabs, []);
  const assumed = site?.signedIn ? 'unknown' : site?.recovering ? 'recovery_expired' : undefined;
  useEffect(() => {
    if (!assumed) return;
    ifSignedOut.set(assumed);
    fromOwnTabs.set(undefined);
  }, [assumed]);
}

export function useSignedOutReason({ signedOutReason: fromServer }: Site): SignedOutReason | undefined {
  const assumed = ifSignedOut.get();
  const isServersBetter = fromServer !== undefined && fromServer !== 'unknown' && assumed !== NONE;
  const reason = fromOwnTabs.useValue() ?? (isServersBetter ? fromServer : (assumed ?? fromServer));
  return reason === NONE ? undefined : reason;
}
