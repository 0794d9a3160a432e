// Why this browser is signed out. The server tells whoever holds the ended cookie. But a browser drops the cookie when it
// expires, and when one of its own tabs ends the sign-in, so those two cases are worked out here.
import { useEffect } from 'react';
import type { SignedOutReason, Site } from '../../../src/client/index.ts';
import { createStore } from '../lib/store.ts';
import { browserValue, tabValue } from '../lib/tab-storage.ts';

/** The person needs no explanation, because they have signed out in this tab, or have read it. */
const NONE = 'none';

/** The reason to assume if no other is known. It says nothing of the account. */
const ifSignedOut = browserValue<SignedOutReason>('if signed out');
const acrossReload = tabValue<SignedOutReason>('signed out');
const fromOwnTabs = createStore<SignedOutReason | undefined>(undefined);

function readReasonFromBeforeReload(): void {
  const beforeReload = acrossReload.get();
  if (beforeReload) fromOwnTabs.set(beforeReload);
  acrossReload.set(undefined);
}

/** Call this when this tab has ended the sign-in, just before it reloads. */
export function announceSignOut(reason: SignedOutReason): void {
  ifSignedOut.set(undefined);
  acrossReload.set(reason === 'signed_out' ? NONE : reason);
}

/** Call this when the sign-in has ended without this tab's doing, just before it reloads. */
export const keepSignedOutReason = (reason: SignedOutReason): void => acrossReload.set(reason);

/** Whether this page was loaded because a sign-in ended, and not because someone asked for it. */
export const followsSignOut = acrossReload.get() !== undefined;

/** For a tab that has no need to reload. */
export const showSignedOutReason = (reason: SignedOutReason): void => fromOwnTabs.set(reason);

export function dismissSignedOutReason(): void {
  ifSignedOut.set(NONE);
  fromOwnTabs.set(NONE);
}

/** Notes each sign-in or recovery, so that its expiry can be told from a first visit. */
export function useSignOutTracking(site: Site | undefined): void {
  useEffect(readReasonFromBeforeReload, []);
  const assumed = site?.signedIn ? 'unknown' : site?.recovering ? 'recovery_expired' : undefined;
  useEffect(() => {
    if (!assumed) return;
    ifSignedOut.set(assumed);
    fromOwnTabs.set(undefined);
  }, [assumed]);
}

export function useSignedOutReason({ signedOutReason: fromServer }: Site): SignedOutReason | undefined {
  const assumed = ifSignedOut.get();
  // The server takes a shared recovery that it has swept away for an idle sign-in.
  const isVague = fromServer === 'unknown' || (fromServer === 'idle' && assumed === 'recovery_expired');
  const isServersBetter = fromServer !== undefined && !isVague && assumed !== NONE;
  const reason = fromOwnTabs.useValue() ?? (isServersBetter ? fromServer : (assumed ?? fromServer));
  return reason === NONE ? undefined : reason;
}
