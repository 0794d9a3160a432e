// Who may see a transaction is decided here and nowhere else.
import { type Expression, expressionBuilder, type Selectable, type SqlBool, sql } from 'kysely';
import type { Given } from '../../database/prepared.ts';
import type { Tables } from '../../database/tables.ts';
import { blockedEitherWay } from '../../people/blocks.ts';
import { areFriends } from '../../people/friendships.ts';
import { AUDIENCES, type Audience } from '../../people/schemas.ts';

export interface Parties {
  actor_id: number;
  target_id: number;
}

const eb = expressionBuilder<Tables, 'transactions'>();

/** How the viewer stands to the party on one side of a transaction. */
export interface Relations {
  isFriend(side: keyof Parties): Expression<SqlBool>;
  hasNoBlock(side: keyof Parties): Expression<SqlBool>;
}

const storedRelationsOf = (viewerId: Given<number>): Relations => ({
  isFriend: (side) => areFriends(viewerId, eb.ref(side)),
  hasNoBlock: (side) => eb(side, 'not in', blockedEitherWay(viewerId)),
});

/**
 * The parties always; others once it has settled, if they are in its audience and have no block with a party.
 *
 * @param relations For a caller that has just read the viewer's friends and blocks, and need not look them up again.
 */
export function visibleTo(
  viewerId: Given<number>,
  relations = storedRelationsOf(viewerId),
): Expression<SqlBool> {
  const isInAudience = eb.or([
    eb('audience', '=', 'public'),
    eb.and([eb('audience', '=', 'friends'), isFriendOfAParty(viewerId, relations)]),
  ]);
  const hasNoBlock = eb.and([relations.hasNoBlock('actor_id'), relations.hasNoBlock('target_id')]);
  return eb.or([
    eb('actor_id', '=', viewerId),
    eb('target_id', '=', viewerId),
    eb.and([eb('status', '=', 'settled'), isInAudience, hasNoBlock]),
  ]);
}

export function isFriendOfAParty(
  viewerId: Given<number>,
  { isFriend } = storedRelationsOf(viewerId),
): Expression<SqlBool> {
  return eb.or([isFriend('actor_id'), isFriend('target_id')]);
}

/** For a settled transaction. Friendships and blocks come and go, and past ones are not kept. */
export function mayHaveBeenVisibleTo(viewerId: Given<number>): Expression<SqlBool> {
  return eb.or([eb('audience', '<>', 'private'), eb('was_shared', '=', 1), visibleTo(viewerId)]);
}

/**
 * For the likes and comments of a transaction that the viewer sees. The parties' own always show. A third person's are
 * hidden from everyone by a block with a party, so that nothing stays there which a party cannot see and delete.
 *
 * @param parties Default: those of the outer query's row.
 */
export function reactionSeenBy(viewerId: Given<number>, parties?: Parties): Expression<SqlBool> {
  const partyIds = sql.join(
    parties
      ? [parties.actor_id, parties.target_id]
      : [sql`transactions.actor_id`, sql`transactions.target_id`],
  );
  const hasBlock = (theirs: string, ours: string): Expression<SqlBool> =>
    sql`exists (select 1 from blocks where ${sql.ref(theirs)} = user_id and ${sql.ref(ours)} in (${viewerId}, ${partyIds}))`;
  return sql`(user_id in (${partyIds}) or not (${hasBlock('blocker_id', 'blocked_id')} or ${hasBlock('blocked_id', 'blocker_id')}))`;
}

type Disclosure = Pick<Selectable<Tables['transactions']>, 'under_oversight' | 'reported_by' | 'by_id'>;

/** Moderators and organisers see these, for good. */
export const isReported = eb('reported_by', 'is not', null);

/** What organisers see beyond a member: what was made under oversight, what was reported, and their own reversals. */
export const disclosed = eb.or([eb('under_oversight', '=', 1), isReported, eb('by_id', 'is not', null)]);

export function isDisclosed({ under_oversight, reported_by, by_id }: Disclosure): boolean {
  return under_oversight === 1 || reported_by !== null || by_id !== null;
}

const isPublic = eb.and([eb('status', '=', 'settled'), eb('audience', '=', 'public')]);

/** Only in the console, where no block hides what every other member sees. Elsewhere an organiser is a member. */
export const visibleToOrganiser = (viewerId: number): Expression<SqlBool> =>
  eb.or([disclosed, isPublic, visibleTo(viewerId)]);

/** An onlooker never saw the amount, so their report cannot pass it on. */
export function staffSeeAmountOf(
  { under_oversight, reported_by }: Disclosure,
  isOrganiser: boolean,
): boolean {
  return reported_by === 'party' || (isOrganiser && under_oversight === 1);
}

/** Outside the console, only a party sees the amount, a balance and the receipt. */
export function isParty(transaction: Parties, viewerId: number): boolean {
  return transaction.actor_id === viewerId || transaction.target_id === viewerId;
}

export function narrowest(...audiences: (Audience | null | undefined)[]): Audience {
  return AUDIENCES.find((audience) => audiences.includes(audience)) ?? 'private';
}

export function audiencesWiderThan(audience: Audience): Audience[] {
  return AUDIENCES.slice(AUDIENCES.indexOf(audience) + 1);
}
