// A recovery link is `/recovery#username=…&code=…`. Its code leaves the address at once, and stays only in memory.
import { createStore } from '../../lib/store.ts';

export interface RecoveryLink {
  username: string;
  code: string;
}

const opened = createStore<RecoveryLink | undefined>(undefined);

/** The link that this page was opened with, until its code is spent. */
export const useRecoveryLink = opened.useValue;

export const forgetRecoveryLink = (): void => opened.set(undefined);

export const addressOf = (link: RecoveryLink): string => `/recovery#${new URLSearchParams({ ...link })}`;

/** The link again, while its page is open, for a reload that must not forget it. */
export function openedRecoveryAddress(): string | undefined {
  const link = opened.get();
  return link && isRecoveryPage() ? addressOf(link) : undefined;
}

const isRecoveryPage = (): boolean => /^\/recovery\/?$/i.test(location.pathname);

export function watchForRecoveryLinks(): void {
  takeFromAddress();
  // A link that is opened on the recovery page itself loads nothing.
  addEventListener('hashchange', takeFromAddress);
}

function takeFromAddress(): void {
  const fields = new URLSearchParams(location.hash.slice(1));
  const code = fields.get('code');
  if (!isRecoveryPage() || !code) return;
  opened.set({ username: fields.get('username') ?? '', code });
  history.replaceState(history.state, '', location.pathname + location.search);
}
