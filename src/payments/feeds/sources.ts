// Which runs of the activity table a feed is merged from. They only say where to look, and `visibleTo` has the last word.
import { type Expression, sql } from 'kysely';
import { missingField } from '../../api/errors.ts';
import type { Queries } from '../../database/dialect.ts';
import { dialectOf } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import { checkInSight } from '../../people/blocks.ts';
import { findParties, unknownPerson } from '../../people/persons.ts';
import type { FeedQuery } from '../schemas.ts';
import type { Activity, ActivitySearch } from './activity.ts';

/** The viewer's friends and blocks. */
export interface Circle {
  friendIds: ReadonlySet<number>;
  blockedIds: ReadonlySet<number>;
}

export interface FeedSources {
  /** Whose shared rows to read. Where the newest of them is known (0 for none), those who are idle can be passed over. */
  people: { id: number; newest?: number }[];
  ownRows: ActivitySearch['ownRows'];
  circle: Circle;
}

/** For a feed of nothing but the viewer's own transactions. */
const NO_CIRCLE: Circle = { friendIds: new Set(), blockedIds: new Set() };

/** `newest` is `null` for someone with whom the viewer has a block. */
type CircleRow = { id: number; newest: number | null };

function circleQuery(viewerId: Slot<number>, newestOf: (id: Expression<unknown>) => Expression<unknown>) {
  const person = (id: Expression<unknown>) => sql`select ${id} as id, ${newestOf(id)} as newest`;
  return sql<CircleRow>`${person(sql`user2_id`)} from friendships where user1_id = ${viewerId} and relationship = 'friend'
    union all ${person(sql`user1_id`)} from friendships where user2_id = ${viewerId} and relationship = 'friend'
    union all ${person(viewerId)}
    union all select blocked_id, null from blocks where blocker_id = ${viewerId}
    union all select blocker_id, null from blocks where blocked_id = ${viewerId}`;
}

const selectCircle = prepared((_queries, viewerId: Slot<number>) => circleQuery(viewerId, () => sql`0`));

const selectCircleWithNewest = prepared((queries, viewerId: Slot<number>, below: Slot<number>) =>
  circleQuery(viewerId, (id) => sql`coalesce(${dialectOf(queries).newestSharedTransfer(id, below)}, 0)`),
);

/** @param below The page has only transfers with lower ids. */
export async function findSources(
  queries: Queries,
  viewerId: number,
  query: FeedQuery,
  below: number,
): Promise<FeedSources> {
  const { feed = 'friends', partyID = viewerId } = query;
  if (feed === 'friends') {
    const rows = await selectCircleWithNewest(queries, viewerId, below);
    const people = rows.filter((row): row is { id: number; newest: number } => row.newest !== null);
    return { people, ownRows: [viewerId], circle: toCircle(rows, viewerId) };
  }
  if (feed === 'betweenUs' && query.partyID === undefined) throw missingField('partyID');
  if (feed === 'user' && partyID === viewerId)
    return { people: [{ id: viewerId }], ownRows: [viewerId], circle: NO_CIRCLE };

  if (!(await findParties(queries, [partyID])).has(partyID)) throw unknownPerson(partyID, 'partyID');
  const { isBlocked } = await checkInSight(queries, viewerId, partyID, 'partyID');
  const ownRows = [viewerId, partyID] as const;
  if (feed === 'betweenUs' || isBlocked) return { people: [], ownRows, circle: NO_CIRCLE };
  const circle = toCircle(await selectCircle(queries, viewerId), viewerId);
  return { people: [{ id: partyID }], ownRows, circle };
}

/** As if the viewer had a block with these people too. The viewer's own transactions with them stay. */
export function withBlocks(sources: FeedSources, viewerId: number, ids: ReadonlySet<number>): FeedSources {
  if (ids.size === 0) return sources;
  const { people, ownRows, circle } = sources;
  return {
    people: people.filter(({ id }) => id === viewerId || !ids.has(id)),
    ownRows,
    circle: { ...circle, blockedIds: new Set([...circle.blockedIds, ...ids]) },
  };
}

function toCircle(rows: readonly CircleRow[], viewerId: number): Circle {
  const [friendIds, blockedIds] = [new Set<number>(), new Set<number>()];
  for (const { id, newest } of rows) if (id !== viewerId) (newest === null ? blockedIds : friendIds).add(id);
  return { friendIds, blockedIds };
}

/** False for a row that the viewer is sure not to see, so that its transaction need not be read. */
export function isWorthReading(row: Activity, viewerId: number, { friendIds, blockedIds }: Circle): boolean {
  const { user_id, other_id, is_public } = row;
  if (user_id === viewerId || other_id === viewerId) return true;
  return !blockedIds.has(other_id) && (is_public === 1 || friendIds.has(user_id) || friendIds.has(other_id));
}
