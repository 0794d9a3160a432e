import type { NewSplit, Person, Transaction } from '../../../../src/client/index.ts';
import type { Terms } from '../pay/order.ts';

export const MAX_PEOPLE_ASKED = 50;

export type Way = 'equal' | 'given';

/** A split as it was reviewed. */
export interface Bill extends Terms {
  way: Way;
  shares: { person: Person; amount: number }[];
}

/** Equal shares are sent as amounts too, so that people are asked for exactly what the page showed. */
export function toNewSplit({ amount, note, audience, oversight, shares }: Bill): NewSplit {
  return {
    amount,
    note,
    audience,
    oversight,
    shares: shares.map((share) => ({ targetID: share.person.id, amount: share.amount })),
  };
}

/** Whether this is the first request that the bill makes. */
export function isFirstRequestOf(bill: Bill, { actor, target, amount, note, hidden }: Transaction): boolean {
  const first = bill.shares.find(({ person }) => person.id !== actor.id);
  return (hidden || bill.note === note) && first?.person.id === target.id && first.amount === amount;
}

/** A profile or a member of the console also holds private things, which have no place in the tab's storage. */
export function publicPartOf({
  id,
  username,
  firstName,
  lastName,
  displayName,
  role,
  shared,
}: Person): Person {
  return { id, username, firstName, lastName, displayName, role, shared };
}
