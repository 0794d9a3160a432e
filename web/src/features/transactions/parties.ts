import type { Person, Transaction } from '../../../../src/client/index.ts';

export function partiesOf({ action, actor, target }: Transaction): { payer: Person; payee: Person } {
  return action === 'pay' ? { payer: actor, payee: target } : { payer: target, payee: actor };
}

/** The party who is not the viewer, or `undefined` if the viewer is neither party. */
export function otherPartyOf({ actor, target }: Transaction, viewerId: number): Person | undefined {
  if (actor.id === viewerId) return target;
  return target.id === viewerId ? actor : undefined;
}

/** Whether the viewer got the money or gave it, once it has moved. */
export function directionOf(transaction: Transaction, viewerId: number): 'in' | 'out' | undefined {
  if (transaction.status !== 'settled') return undefined;
  return partiesOf(transaction).payer.id === viewerId ? 'out' : 'in';
}

/** The organiser who made it, if it is a reversal. Any other `by` is a member of the viewer's shared account. */
export const reverserOf = ({ by, byMember }: Transaction): Person | undefined => (byMember ? undefined : by);
