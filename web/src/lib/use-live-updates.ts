import { useEffect } from 'react';
import { queriesFor, queryClient, refreshLive, sessionQuery, tessera } from './api.ts';
import { paced } from './paced.ts';

// A refresh is about six requests, and a busy account's pages must stay inside its rate limit.
const PACE = { burst: 20, intervalMs: 3000 };

/** Only while the tab is visible: over HTTP/1.1 a browser has six connections for all of a site's tabs. */
export function useLiveUpdates(viewerId: number): void {
  useEffect(() => {
    const refresh = paced(refreshLive, PACE);
    let stop: (() => void) | undefined;
    function follow(): void {
      stop?.();
      if (document.hidden) return;
      stop = tessera.watchNotifications({
        onStatus({ unreadCount }) {
          queryClient.setQueryData(queriesFor(viewerId).unreadCount.queryKey, unreadCount);
          refresh();
        },
        // An action of this page that has ended the sign-in knows best where to go next.
        onSignedOut: () => queryClient.isMutating() === 0 && queryClient.invalidateQueries(sessionQuery),
      });
    }
    follow();
    document.addEventListener('visibilitychange', follow);
    return () => {
      document.removeEventListener('visibilitychange', follow);
      stop?.();
    };
  }, [viewerId]);
}
