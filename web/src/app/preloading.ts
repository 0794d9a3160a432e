// Keeps the open page in view until the next one's code is there, as a browser does between two documents.
import type { AroundNavHandler } from 'wouter';
import { currentSite } from '../api/client.ts';
import { trackNavigation } from '../layout/history.ts';
import type { Preloadable } from '../lib/language/on-demand.ts';
import { sleep } from '../lib/sleep.ts';
import { CONSOLE_PATHS, Console } from './pages.tsx';
import { patternOf } from './path-pattern.ts';
import { SIGNED_IN_ROUTES, SIGNED_OUT_ROUTES, TOOL_ROUTES } from './routes.tsx';

/** After this the address changes anyway, and the page says that it is loading. */
const PATIENCE_MS = 1000;

let navigationCount = 0;

function preloadPageAt(address: string): Promise<unknown> | undefined {
  const { pathname } = new URL(address, location.href);
  const isSignedIn = currentSite()?.signedIn;
  if (isSignedIn && CONSOLE_PATHS.test(pathname)) return Console.preload();
  const routes = [...TOOL_ROUTES, ...(isSignedIn ? SIGNED_IN_ROUTES : SIGNED_OUT_ROUTES)];
  const route = routes.find(({ path }) => patternOf(path).test(pathname));
  return ((route?.needs ?? route?.page) as Partial<Preloadable> | undefined)?.preload?.();
}

const showWaiting = (isWaiting: boolean) =>
  document.documentElement.toggleAttribute('data-navigating', isWaiting);

export const navigateWhenLoaded: AroundNavHandler = async (navigate, to, options) => {
  const thisNavigation = ++navigationCount;
  const from = location.href;
  const loading = preloadPageAt(to);
  showWaiting(loading !== undefined);
  if (loading) {
    // The page itself shows a failure.
    await Promise.race([loading.catch(() => {}), sleep(PATIENCE_MS)]);
    if (thisNavigation !== navigationCount) return;
    showWaiting(false);
    // The back button was pressed meanwhile.
    if (location.href !== from) return;
  }
  trackNavigation(navigate, to, options);
};
