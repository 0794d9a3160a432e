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

export function watchForRecoveryLinks(): void {
  takeFromAddress();
  // A link that is opened on the recovery page itself loads nothing.
  addEventListener('hashchange', takeFromAddress);
}

function takeFromAddress(): void {
  const fields = new URLSearchParams(location.hash.slice(1));
  const code = fields.get('code');
  if (!/^\/recovery\/?$/i.test(location.pathname) || !code) return;
  opened.set({ username: fields.get('username') ?? '', code });
  history.replaceState(history.state, '', location.pathname + location.search);
}
