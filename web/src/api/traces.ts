// What a person leaves in a browser: each tab's stored values, and the addresses and states of its history. A page can
// reach neither another tab's values nor another history entry. So both are stamped with the browser's turn, and are
// wiped as soon as they are met in a later one.
import type { SignedOutReason } from '../../../src/client/index.ts';
import { browserValue, clearTabValues, tabValue } from '../lib/tab-storage.ts';

/** The time from one person's leaving to the next. It says nothing of who they are. */
interface Turn {
  id: string;
  /** Why the turn before it ended. */
  reason: SignedOutReason;
}

const browserTurn = browserValue<Turn>('turn');
const tabTurnId = tabValue<string>('turn');

/** When this browser's shared sign-in ends, in milliseconds by its own clock. It is unset if there is none. */
export const sharedDeadline = browserValue<number>('shared sign-in ends at');

const currentTurn = (): Turn => browserTurn.get() ?? { id: 'first', reason: 'unknown' };

export const currentTurnId = (): string => currentTurn().id;

/** The turn that this page knows of. The tab's stored one may be moved on by a page that was loaded after it. */
let pageTurnId = currentTurn().id;

/** The turn in which this page has shown someone's account, if it has. */
let shownTurnId: string | undefined;

export const wasShared = (): boolean => sharedDeadline.get() !== undefined;

/** For the state of each new history entry. Those from before a sign-in, such as a pay link's, are nobody's. */
export const historyStamp = (): { turnId?: string } => (shownTurnId ? { turnId: shownTurnId } : {});

export function notePersonShown(): void {
  shownTurnId ??= pageTurnId;
  checkHistoryEntry();
}

/** Wipes the open entry if it is from an earlier turn, and otherwise sees that it has its stamp. */
export function checkHistoryEntry(): void {
  const turnId: unknown = history.state?.turnId;
  if (turnId !== undefined && turnId !== currentTurn().id) history.replaceState(historyStamp(), '', '/');
  else if (turnId === undefined && shownTurnId)
    history.replaceState({ ...history.state, ...historyStamp() }, '');
}

export function wipeTab(): void {
  clearTabValues();
  tabTurnId.set(currentTurn().id);
}

/** Call this as a page loads. The browser may have restored a tab that was closed before its turn ended. */
export function wipeTabIfStale(): void {
  const { id } = currentTurn();
  if ((tabTurnId.get() ?? id) !== id) clearTabValues();
  tabTurnId.set(id);
  checkHistoryEntry();
}

/** Ends the turn. This tab's values are wiped now, and those of the others as they learn of it. */
export function forgetPerson(reason: SignedOutReason): void {
  browserTurn.set({ id: String(Math.random()), reason });
  sharedDeadline.set(undefined);
  pageTurnId = currentTurn().id;
  wipeTab();
}

/** If another tab has ended the turn since the last call, this wipes this tab's values, and gives the reason. */
export function followOtherTabs(): SignedOutReason | undefined {
  const { id, reason } = currentTurn();
  if (id === pageTurnId) return undefined;
  pageTurnId = id;
  wipeTab();
  return reason;
}
