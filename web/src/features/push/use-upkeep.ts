import { useEffect } from 'react';
import type { Site } from '../../../../src/client/index.ts';
import { storedWish, usableKeyOf } from './wish.ts';

/** Loads nothing in a browser that has not turned push on. */
export function usePushUpkeep(site: Site | undefined, personId: number | undefined): void {
  const isKnown = site !== undefined;
  const key = site && usableKeyOf(site);
  useEffect(() => {
    if (!isKnown || !storedWish.get()) return;
    // After a failure, the next page load tries again.
    import('./subscribing.ts').then(({ keepUp }) => keepUp(personId, key)).catch(() => {});
  }, [isKnown, personId, key]);
}
