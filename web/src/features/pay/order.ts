// An order is a payment, request or split that has been filled in and awaits confirmation. It is stored in the
// browser's history state, so it survives a reload and the back button, no link can carry one, and its idempotency key
// is the same however often the confirmation is opened.
import { useHistoryState } from 'wouter/use-browser-location';
import type { Audience, NewTransaction, Schedule } from '../../../../src/client/index.ts';

/** What every order says. */
export interface Terms {
  amount: number;
  note: string;
  audience: Audience;
  /** Whether its confirmation said that organisers will see it. It is added when the order is sent. */
  oversight?: boolean;
  /** Makes a payment or request a standing order. */
  schedule?: Schedule;
}

export type Payment = Terms &
  Pick<NewTransaction, 'assertion'> &
  Required<Pick<NewTransaction, 'targetID' | 'action'>>;

export interface Order<Body extends Terms> {
  body: Body;
  idempotencyKey: string;
}

/** Whether two orders say the same. Either may have been signed or sent. */
export function isSameBody(one: Terms, other: Terms): boolean {
  const textOf = (body: Terms): string =>
    JSON.stringify({ ...body, assertion: undefined, oversight: undefined });
  return textOf(one) === textOf(other);
}

interface OrderState<Body extends Terms> {
  ownerId: number;
  order: Order<Body>;
}

/** The history state for an entry that is to hold this order. */
export function stateFor<Body extends Terms>(
  ownerId: number,
  { body, idempotencyKey }: Order<Body>,
): OrderState<Body> {
  return { ownerId, order: { body, idempotencyKey } };
}

/** The order in the current history entry, unless it belongs to someone who was signed in earlier in this tab. */
export function useOrder<Body extends Terms>(viewerId: number): Order<Body> | undefined {
  const state = useHistoryState<Partial<OrderState<Body>> | null>();
  return state?.ownerId === viewerId ? state.order : undefined;
}

export function addToHistoryEntry(state: object): void {
  history.replaceState({ ...history.state, ...state }, '');
}

/**
 * Gives this history entry's order a new key, because another order has used up its own. The new key derives from the
 * old one, so that every copy of the order gets the same.
 */
export function renewKey(usedKey: string): void {
  const state = history.state as Partial<OrderState<Terms>> | null;
  // The person may have gone to another page meanwhile.
  if (state?.order?.idempotencyKey === usedKey)
    addToHistoryEntry({ order: { ...state.order, idempotencyKey: `${usedKey}+` } });
}
