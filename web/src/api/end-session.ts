import { notifyManager } from '@tanstack/react-query';
import { queryClient } from './client.ts';

const READS_LIMIT_MS = 1000;

let hasEnded = false;

/** Whether the sign-in has ended, and the page is about to reload. */
export const isReloading = (): boolean => hasEnded;

/** Whether live updates must wait: a write is in flight, or the page is about to reload. */
export const shouldDeferReads = (): boolean => hasEnded || queryClient.isMutating() > 0;

/**
 * Waits up to a second for reads in flight. Call it before ending the sign-in, after which the server would refuse
 * them.
 */
export async function waitForReads(): Promise<void> {
  const deadline = performance.now() + READS_LIMIT_MS;
  while (queryClient.isFetching() > 0 && performance.now() < deadline)
    await new Promise((resolve) => setTimeout(resolve, 20));
}

/** Call this when a sign-in has ended. It is a full page load, so that none of the person's data stays in memory. */
export function reloadTo(path = '/'): void {
  hasEnded = true;
  // Stop React Query from notifying components. Otherwise the app could notice that the sign-in has ended, and redirect
  // to the sign-in form before the new page has loaded.
  notifyManager.setNotifyFunction(() => {});
  location.replace(path);
}
