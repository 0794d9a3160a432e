// Which shared account this tab acts for. It is fixed when the page loads, and switching loads the page anew. So no cached
// answer, open stream or half-finished action can pass from one account to another.
import { tabValue } from '../lib/tab-storage.ts';

export interface Choice {
  /** Who made it. It does not hold for anyone else who signs in. */
  personId: number;
  accountId: number;
  username: string;
}

/** What the next page load will act for. */
export const storedChoice = tabValue<Choice>('acting for');

let ofThisPage: Choice | undefined;

export const currentChoice = (): Choice | undefined => ofThisPage;

/** Call this as the page loads, once the values of an earlier person have been wiped from the tab. */
export function startActing(): void {
  ofThisPage = storedChoice.get();
  // The back button can bring back a whole page from before a switch.
  addEventListener('pageshow', ({ persisted }) => {
    if (persisted && storedChoice.get()?.accountId !== ofThisPage?.accountId) location.reload();
  });
}

/** Ends the choice once its person is no longer signed in. That needs no reload, since nothing that they began can go on. */
export function keepChoiceOnlyOf(signedInId: number | undefined): void {
  if (!ofThisPage || ofThisPage.personId === signedInId) return;
  ofThisPage = undefined;
  storedChoice.set(undefined);
}
