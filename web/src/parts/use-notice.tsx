import { useContext, useEffect, useEffectEvent, useRef, useState } from 'react';
import { hasCode } from '../api/errors.ts';
import { SessionContext } from '../api/session.ts';
import { t } from '../lib/language/messages.ts';
import { type Notice, showToast } from '../ui/display/toast.tsx';

// The render that follows an action's refresh comes a moment after the refresh itself.
const RENDER_MS = 200;

interface NoticeState {
  notice: Notice | undefined;
  show(notice: Notice | undefined): void;
  /** Marks the work that may take the component off the page. */
  whileActive(work: Promise<unknown>): void;
}

interface Page {
  path: string;
  heading: string | undefined;
}

/** Until the action is first run. Every row of a feed has an action, so the page is not looked at sooner. */
const NO_PAGE: Page = { path: '', heading: undefined };

const openPage = (): Page => ({
  path: location.pathname,
  heading: document.querySelector('h1')?.textContent,
});
const isOpen = ({ path }: Page): boolean => path === location.pathname;

/** On another page, "This has not gone through" would seem to be about what the person is doing there. */
function moveToToast({ tone, text }: Notice, page: Page): void {
  const withOrigin = (
    <>
      <strong>{t('About what you did earlier, on “{page}”:', { page: page.heading })}</strong> {text}
    </>
  );
  showToast({ tone, text: isOpen(page) ? text : withOrigin });
}

/**
 * An action's message. The action can remove its own place on the page, as when a refusal reveals that a request has
 * been withdrawn. The message then moves to the toast.
 */
export function useNotice(): NoticeState {
  const [notice, setNotice] = useState<Notice>();
  const state = useRef({ isMounted: false, activeCount: 0, page: NO_PAGE, notice }).current;
  useEffect(() => {
    state.isMounted = true;
    return () => {
      state.isMounted = false;
      // Someone who has left the page has read its message, unless the end of their sign-in took them away.
      const mayBeUnread = isOpen(state.page) || location.pathname === '/login';
      if (state.notice && state.activeCount > 0 && mayBeUnread) moveToToast(state.notice, state.page);
    };
  }, [state]);
  return {
    notice,
    show(shown) {
      state.notice = shown;
      if (state.isMounted) setNotice(shown);
      else if (shown) moveToToast(shown, state.page);
    },
    whileActive(work) {
      state.page = openPage();
      state.activeCount++;
      void work.finally(() => setTimeout(() => state.activeCount--, RENDER_MS));
    },
  };
}

/** Calls `clear` when money comes in after `error` has said that there was too little. */
export function useClearWhenFunded(error: Error | null | undefined, clear: () => void): void {
  const balance = useContext(SessionContext)?.me.balance ?? 0;
  const previous = useRef(balance);
  const onRise = useEffectEvent(() => hasCode(error, 'insufficient_funds') && clear());
  useEffect(() => {
    if (balance > previous.current) onRise();
    previous.current = balance;
  }, [balance]);
}
