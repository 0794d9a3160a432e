import { useSearchParams } from 'wouter';

export interface Prefill {
  amount: string;
  note: string;
}

/** A link only fills in the form. It cannot set the audience or skip the confirmation. */
export function payLink(payeeId: number, prefill: Prefill): string {
  const query = String(new URLSearchParams(Object.entries(prefill).filter(([, value]) => value !== '')));
  return `${location.origin}/app/pay/${payeeId}${query && `?${query}`}`;
}

/** A buyer cannot change the price through it. */
export const itemLink = (itemId: number): string => `${location.origin}/app/shop/${itemId}`;

/** Gives `undefined` for an address that fills nothing in. */
export function readPrefill(search: URLSearchParams): Prefill | undefined {
  // Replace control characters: an input field would hide line breaks, but they would still be sent.
  const read = (name: keyof Prefill): string => (search.get(name) ?? '').replace(/\p{Cc}+/gu, ' ');
  const [amount, note] = [read('amount'), read('note')];
  return amount || note ? { amount, note } : undefined;
}

/**
 * Whether a pay link or an item's link sent the person to sign in first. The sign-in, sign-up and recovery pages then
 * replace each other in the history; otherwise going back after paying would open the link again.
 */
export function useHasPendingPayLink(): boolean {
  return /^\/app\/(pay|shop)\//.test(useSearchParams()[0].get('next') ?? '');
}
