import { useEffect } from 'react';
import { queriesFor, queryClient, refreshLive, sessionQuery, tessera } from './api.ts';

const PAUSE_MS = { first: 200, most: 5000 };

/** Acts at once, but ever more rarely while calls keep coming, so that a busy account stays inside its rate limit. */
function paced(act: () => void): () => void {
  let isPausing = false;
  let isDue = false;
  function actAndPause(pauseMs: number): void {
    [isPausing, isDue] = [true, false];
    act();
    setTimeout(() => {
      isPausing = false;
      if (isDue) actAndPause(Math.min(pauseMs * 2, PAUSE_MS.most));
    }, pauseMs);
  }
  return () => {
    if (isPausing) isDue = true;
    else actAndPause(PAUSE_MS.first);
  };
}

/** Only while the tab is visible: over HTTP/1.1 a browser has six connections for all of a site's tabs. */
export function useLiveUpdates(viewerId: number): void {
  useEffect(() => {
    const refresh = paced(refreshLive);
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
