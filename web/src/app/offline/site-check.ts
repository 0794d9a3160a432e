// Finds out whether loading the page again would help. `main.ts` needs this when the rest of the app fails to load.
import { sleep } from '../../lib/sleep.ts';
import { tabValue } from '../../lib/tab-storage.ts';

export const RETRY_MS = 2000;
const PATIENCE_MS = 10_000;
const LEAST_MS_BETWEEN_RELOADS = 10_000;

/** `changed` is another version of the app, or a login proxy that wants a new login. */
type SiteState = 'unreachable' | 'unchanged' | 'changed';

const lastReload = tabValue<number>('reloaded-at');

/** The name of the page's first script has a hash that covers the whole app. */
const ownScript = document.querySelector('script[type=module][src^="/"]')?.getAttribute('src') ?? '';

export async function checkSite(): Promise<SiteState> {
  try {
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const page = await fetch('/app', { cache: 'no-store', redirect: 'manual', signal });
    if (page.status >= 500 || page.status === 429) return 'unreachable';
    return (await page.text()).includes(ownScript) ? 'unchanged' : 'changed';
  } catch {
    return 'unreachable';
  }
}

/** Does nothing if the tab has just tried that, or cannot note that it has, since it could then reload without end. */
export function reloadOnce(): void {
  const now = Date.now();
  if (Math.abs(now - (lastReload.get() ?? 0)) < LEAST_MS_BETWEEN_RELOADS) return;
  lastReload.set(now);
  if (lastReload.get() === now) location.reload();
}

/** A browser does not fetch a script again that has failed once, so only a reload can mend that. */
export async function reloadIfThatHelps(isStillNeeded = (): boolean => true): Promise<void> {
  let state = await checkSite();
  if (state === 'unchanged') return;
  while (state === 'unreachable' && isStillNeeded()) {
    await sleep(RETRY_MS);
    state = await checkSite();
  }
  if (isStillNeeded()) reloadOnce();
}
