// An attempt is an order that has been sent, and whose outcome is not known. The tab keeps it until it is.
import { useState } from 'react';
import { tabValue } from '../../lib/tab-storage.ts';
import type { Order, Terms } from './order.ts';

export interface Attempt<Body extends Terms> extends Order<Body> {
  /** The person has given it up, so the next order takes over its key. */
  isLeft?: boolean;
  /** The order whose key this one took over. If this one is refused, that one may still arrive. */
  replaced?: Body;
}

/** The attempts that were made from one form, the latest last. No two have the same key. */
export function useAttempts<Body extends Terms>(storageKey: string) {
  // An earlier version of the app stored one attempt, and not a list.
  const stored = tabValue<Attempt<Body> | Attempt<Body>[]>(storageKey);
  const read = (): Attempt<Body>[] => [stored.get() ?? []].flat();
  const [attempts, setAttempts] = useState(read);

  function replace(key: string, ...kept: Attempt<Body>[]): void {
    const all = [...read().filter(({ idempotencyKey }) => idempotencyKey !== key), ...kept];
    stored.set(all.length > 0 ? all : undefined);
    setAttempts(all);
  }
  return {
    attempts,
    keep: (attempt: Attempt<Body>) => replace(attempt.idempotencyKey, attempt),
    forget: (key: string) => replace(key),
  };
}

/**
 * The attempt that a new order stands in for: one of the same amount, which may well be the same payment, or else one
 * that was given up. The two share a key, so at most one goes through. Any other attempt is a different payment.
 * A standing order and a single payment never stand in for each other, since the server keeps their keys apart.
 */
export function findReplaced<Body extends Terms>(
  attempts: Attempt<Body>[],
  terms: Terms | undefined,
): Attempt<Body> | undefined {
  const alike = attempts.filter(({ body }) => !body.schedule === !terms?.schedule);
  return alike.find(({ body }) => body.amount === terms?.amount) ?? alike.find(({ isLeft }) => isLeft);
}
