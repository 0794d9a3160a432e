import type { AroundNavHandler } from 'wouter';
import { useSearch } from 'wouter/use-browser-location';
import { historyStamp } from '../api/traces.ts';

/** For each page's path, the address that the person last went to from there. */
const departures = new Map<string, string>();
let isTraversal = false;
addEventListener('popstate', () => {
  isTraversal = true;
});

/** Wraps every navigation, and records in the new history entry whether the entry before it belongs to this app. */
export const trackNavigation: AroundNavHandler = (navigate, to, options) => {
  isTraversal = false;
  if (!options?.replace) departures.set(location.pathname, to);
  navigate(to, {
    ...options,
    state: { ...options?.state, ...historyStamp(), hasPrevious: !options?.replace || hasPrevious() },
  });
};

export const hasPrevious = (): boolean => history.state?.hasPrevious === true;

/** Whether the back or forward button led here. The browser then restores the scroll position itself. */
export const cameByTraversal = (): boolean => isTraversal;

/**
 * The query string, escaped once more. The router decodes it before its parameters are parsed, which would cut a note
 * short at an encoded `&`.
 */
export const useEscapedSearch = (): string => useSearch().replaceAll('%', '%25');

/** After going back, the link that the person had followed from this page, so that it can have the focus again. */
export function lastFollowedLink(): HTMLElement | undefined {
  const href = isTraversal && departures.get(location.pathname);
  return [...document.querySelectorAll<HTMLElement>('main a')].find(
    (link) => link.getAttribute('href') === href,
  );
}
