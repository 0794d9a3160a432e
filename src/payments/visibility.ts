// Who may see a transaction is decided here and nowhere else.
import { type Expression, expressionBuilder, type SqlBool } from 'kysely';
import type { Tables } from '../database/tables.ts';
import { tiedIds } from '../people/friendships.ts';
import { AUDIENCES, type Audience } from '../people/schemas.ts';

const eb = expressionBuilder<Tables, 'transactions'>();

/** The parties always; others only once it has settled, and only if they are in its audience. */
export function visibleTo(viewerId: number): Expression<SqlBool> {
  const friends = tiedIds(viewerId, 'friend');
  const isFriendOfAParty = eb.or([eb('actor_id', 'in', friends), eb('target_id', 'in', friends)]);
  const isInAudience = eb.or([
    eb('audience', '=', 'public'),
    eb.and([eb('audience', '=', 'friends'), isFriendOfAParty]),
  ]);
  return eb.or([
    eb('actor_id', '=', viewerId),
    eb('target_id', '=', viewerId),
    eb.and([eb('status', '=', 'settled'), isInAudience]),
  ]);
}

/** For a settled transaction. Friendships come and go, and past ones are not kept. */
export function mayHaveBeenVisibleTo(viewerId: number): Expression<SqlBool> {
  return eb.or([eb('audience', '<>', 'private'), visibleTo(viewerId)]);
}

/** Only a party sees the amount and a balance. */
export function isParty(transaction: { actor_id: number; target_id: number }, viewerId: number): boolean {
  return transaction.actor_id === viewerId || transaction.target_id === viewerId;
}

export function narrowest(...audiences: (Audience | undefined)[]): Audience {
  return AUDIENCES.find((audience) => audiences.includes(audience)) ?? 'private';
}
