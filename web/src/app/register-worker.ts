import { currentLanguage } from '../lib/language/messages.ts';

/** The address tells the worker which catalogue to keep. Only a build has a worker, so `npm run dev` registers none. */
export async function registerWorker(): Promise<void> {
  if (!import.meta.env.PROD) return;
  try {
    await navigator.serviceWorker.register(`/service-worker.js?language=${currentLanguage()}`);
  } catch {
    // The browser has no workers or forbids them, or it is offline. The app works without, and the next load tries again.
  }
}
