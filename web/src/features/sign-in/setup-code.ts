// The code that makes its holder the first organiser. The tab keeps it while they sign up or in.
import type { Site } from '../../../../src/client/index.ts';
import { createStore } from '../../lib/store.ts';
import { tabValue } from '../../lib/tab-storage.ts';

export const SETUP_PATH = '/app/admin/setup';

const kept = tabValue<string>('set-up code');
const shown = createStore('');

export const useSetupCode = shown.useValue;

export function keepSetupCode(code: string): void {
  kept.set(code || undefined);
  shown.set(code);
}

/** Gives the code of a whole link, which people paste too. Any other text is the code itself. */
export function setupCodeIn(text: string): string {
  const [, fragment] = text.split(`${SETUP_PATH}#`);
  return (new URLSearchParams(fragment).get('code') ?? text).trim();
}

/** Call this before the router starts, so that the code gets into no other address or entry of the history. */
export function watchForSetupLink(): void {
  function takeFromAddress(): void {
    const code =
      location.pathname.startsWith(SETUP_PATH) && new URLSearchParams(location.hash.slice(1)).get('code');
    if (!code) return;
    keepSetupCode(code);
    history.replaceState(history.state, '', location.pathname + location.search);
  }
  shown.set(kept.get() ?? '');
  takeFromAddress();
  addEventListener('popstate', takeFromAddress);
}

/** The code, if it must stand in for an invite on the way to the set-up page. Otherwise it is empty. */
export function useSetupPass({ signUp, hasOrganiser }: Site): string {
  const code = useSetupCode();
  const isOnTheWay = new URLSearchParams(location.search).get('next')?.startsWith(SETUP_PATH);
  return signUp === 'invite' && !hasOrganiser && isOnTheWay ? setupCodeIn(code) : '';
}
