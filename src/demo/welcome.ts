import { actingAs } from '../actors/actor.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import type { NewTransaction } from '../payments/schemas.ts';
import { CANCEL_ON_BLOCK } from '../payments/transactions/blocking.ts';
import { storeFriendship } from '../people/friendships.ts';
import { applyRelationship } from '../people/relationships.ts';
import { createTransaction, payWeekly } from './acting.ts';
import { joinCafe } from './cafe.ts';
import { findCast, type Role } from './cast.ts';

const FRIENDS: Role[] = ['mira', 'otto', 'zuri', 'ines', 'hana', 'layla'];
const WOULD_BE_FRIENDS: Role[] = ['finn'];

/** The gifts cover the request, so that a newcomer can pay it even with no starting balance. */
const GREETINGS: (Omit<NewTransaction, 'targetID'> & { role: Role; weeks?: number })[] = [
  { role: 'zuri', action: 'pay', amount: '12', note: 'Your share of the quiz winnings 🏆' },
  { role: 'mira', action: 'pay', amount: '4.50', note: 'Welcome! A coffee a week is on me ☕', weeks: 4 },
  { role: 'otto', action: 'request', amount: '8.50', note: 'Pizza night 🍕' },
];

/** Part of the sign-up's own transaction, so that it is all there when the first page loads. */
export async function welcome(transaction: DatabaseTransaction, userId: number): Promise<void> {
  const { queries } = transaction;
  const cast = await findCast(queries);
  const idsOf = (roles: Role[]): number[] => roles.flatMap((role) => cast.get(role) ?? []);

  for (const id of idsOf(FRIENDS)) await storeFriendship(queries, id, userId, 'friend');
  for (const id of idsOf(WOULD_BE_FRIENDS))
    await applyRelationship(transaction, actingAs(id), userId, 'friend', CANCEL_ON_BLOCK);
  for (const { role, weeks, ...greeting } of GREETINGS) {
    // Private, because all newcomers have the same friends, and would otherwise see each other's.
    const input = { ...greeting, targetID: userId, audience: 'private' } as const;
    for (const id of idsOf([role]))
      if (weeks) await payWeekly(transaction, actingAs(id), input, weeks);
      else await createTransaction(transaction, id, input);
  }
  await joinCafe(transaction, userId);
}
