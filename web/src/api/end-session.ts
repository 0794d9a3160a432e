import { notifyManager } from '@tanstack/react-query';
import type { SignedOutReason } from '../../../src/client/index.ts';
import { sleep } from '../lib/sleep.ts';
import { queryClient } from './client.ts';
import { announceSignOut } from './signed-out.ts';
import { forgetPerson, wasShared } from './traces.ts';

const READS_LIMIT_MS = 1000;

const ending = new AbortController();

/** Aborts when the page is about to reload. */
export const reloadSignal: AbortSignal = ending.signal;

/** Whether the page is about to reload, because the sign-in has ended or the account is being switched. */
export const isReloading = (): boolean => reloadSignal.aborted;

/** Whether live updates must wait: a write is in flight, or the page is about to reload. */
export const shouldDeferReads = (): boolean => isReloading() || queryClient.isMutating() > 0;

/**
 * Waits up to a second for reads in flight. Call it before ending the sign-in, after which the server would refuse
 * them.
 */
export async function waitForReads(): Promise<void> {
  const deadline = performance.now() + READS_LIMIT_MS;
  while (queryClient.isFetching() > 0 && performance.now() < deadline) await sleep(20);
}

/** The sign-in page, with the way back to the page that is open. */
export function signInAddress(): string {
  return `/login?${new URLSearchParams({ next: location.pathname + location.search + location.hash })}`;
}

/** Call this just before the page is loaded anew. */
export function stopForReload(): void {
  ending.abort();
  // Stop React Query from notifying components. Otherwise the app could notice that the sign-in has ended, and redirect
  // to the sign-in form before the new page has loaded.
  notifyManager.setNotifyFunction(() => {});
}

/**
 * Call this when the sign-in has been replaced, or the account switched. It is a full page load, so that none of the earlier data stays in memory.
 *
 * @param lastStep Must be over before the page goes.
 */
export async function reloadTo(path: string, lastStep?: Promise<unknown>): Promise<void> {
  stopForReload();
  await lastStep;
  location.replace(path);
}

/** Call this when this tab has ended the sign-in. The page that follows says why, and so do the browser's other tabs. */
export function reloadSignedOut(
  reason: SignedOutReason,
  path = '/',
  lastStep?: Promise<unknown>,
): Promise<void> {
  // On a shared computer, the way back to the open page would be given to the next person.
  const destination = wasShared() ? path.replace(/\?.*/, '') : path;
  forgetPerson(reason);
  announceSignOut(reason);
  return reloadTo(destination, lastStep);
}
