import { useEffect } from 'react';
import { noteSecondsLeft } from '../api/clearing.ts';
import { queryClient, sessionQuery, tessera } from '../api/client.ts';
import { isReloading } from '../api/end-session.ts';
import { hasCode } from '../api/errors.ts';
import { followsSignOut } from '../api/signed-out.ts';
import { sharedDeadline } from '../api/traces.ts';

// `scroll` is left out, because the page also scrolls by itself. `click` and `input` are all that some assistive tools send.
const SIGNS_OF_USE = ['pointerdown', 'pointermove', 'wheel', 'touchmove', 'keydown', 'click', 'input'];

const REPORT_INTERVAL_MS = 20_000;
const RETRY_MS = 5000;
const CHECK_MS = 1000;

/** Use that could not be reported for this long is dropped. It would count as use now, with nobody there. */
const STALE_USE_MS = 30_000;

/** Tells the server while someone is using a shared sign-in, even if they only read or type. */
export function useKeepAlive(): void {
  useEffect(() => {
    // Opening a page is use too.
    let usedAt = followsSignOut || document.hidden ? 0 : Date.now();
    // By the page's own clock, which nobody can set back.
    let nextReportAt = 0;
    let pointerPlace = '';

    function report(): void {
      const now = Date.now();
      const isRunning = now < (sharedDeadline.get() ?? 0) && !isReloading();
      if (!isRunning || performance.now() < nextReportAt || now - usedAt > STALE_USE_MS) return;
      const reported = usedAt;
      nextReportAt = performance.now() + REPORT_INTERVAL_MS;
      tessera.keepAlive().then(
        ({ sharedSecondsLeft }) => {
          if (usedAt === reported) usedAt = 0;
          // Another tab may have signed out meanwhile.
          if (sharedDeadline.get() !== undefined) noteSecondsLeft(sharedSecondsLeft);
        },
        (error) => {
          nextReportAt = performance.now() + RETRY_MS;
          if (hasCode(error, 'not_signed_in', 'account_changed'))
            void queryClient.invalidateQueries(sessionQuery);
        },
      );
    }

    function noteUse(event: Event): void {
      if (event instanceof PointerEvent && event.type === 'pointermove') {
        // A browser also sends this when the page changes under a mouse that lies still.
        const place = `${event.screenX} ${event.screenY}`;
        if (place === pointerPlace) return;
        pointerPlace = place;
      }
      usedAt = Date.now();
      if (performance.now() >= nextReportAt) report();
    }

    const listening = new AbortController();
    for (const type of SIGNS_OF_USE)
      addEventListener(type, noteUse, { capture: true, passive: true, signal: listening.signal });
    const timer = setInterval(report, CHECK_MS);
    return () => {
      listening.abort();
      clearInterval(timer);
    };
  }, []);
}
