import { useEffect } from 'react';
import { queryClient, refreshFeeds, refreshLive, sessionQuery, tessera } from '../api/client.ts';
import { isReloading, reloadSignal, shouldDeferReads } from '../api/end-session.ts';
import { REFRESH_RATE } from '../api/pace.ts';
import { unreadCountQuery } from '../features/activity/queries.ts';
import { throttle } from '../lib/throttle.ts';

const WAIT_FOR_ACTION_MS = 100;

function whenIdle(act: () => unknown): void {
  if (shouldDeferReads()) setTimeout(whenIdle, WAIT_FOR_ACTION_MS, act);
  else act();
}

/**
 * Refreshes the page's data on the server's events. The stream is open only while the tab is visible, because over
 * HTTP/1.1 a browser has six connections for all of a site's tabs.
 */
export function useLiveUpdates(viewerId: number): void {
  useEffect(() => {
    const refresh = throttle(() => whenIdle(refreshLive), REFRESH_RATE);
    const checkSession = () => whenIdle(() => queryClient.invalidateQueries(sessionQuery));
    let stop: (() => void) | undefined;
    function follow(): void {
      stop?.();
      if (document.hidden || isReloading()) return;
      stop = tessera.watchNotifications({
        onStatus({ unreadCount }) {
          queryClient.setQueryData(unreadCountQuery(viewerId).queryKey, unreadCount);
          refresh();
        },
        onFeedNews: throttle(() => whenIdle(refreshFeeds), REFRESH_RATE),
        onSignedOut: checkSession,
        onAccessEnded: checkSession,
      });
    }
    follow();
    document.addEventListener('visibilitychange', follow);
    reloadSignal.addEventListener('abort', follow);
    return () => {
      reloadSignal.removeEventListener('abort', follow);
      document.removeEventListener('visibilitychange', follow);
      stop?.();
    };
  }, [viewerId]);
}
