import type { Choice } from './acting.ts';
import { storedChoice } from './acting.ts';
import { reloadTo } from './end-session.ts';

/**
 * Opens a page as a shared account or, without a choice, as the person themselves.
 *
 * @param path It must have no fragment, or the browser might only scroll to that.
 */
export function switchAccount(choice: Choice | undefined, path = '/'): void {
  storedChoice.set(choice);
  void reloadTo(path);
}
