import type { AliasableExpression } from 'kysely';
import { missingField } from '../api/errors.ts';
import { rowsToRead } from '../api/paging.ts';
import type { Queries } from '../database/dialect.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import { blockedEitherWay } from './blocks.ts';
import { idsWithStatus } from './friendships.ts';
import { findPeople } from './persons.ts';
import {
  type FriendRequestQuery,
  type OrderedPeoplePaging,
  PEOPLE_PAGE_SIZE,
  type PeoplePage,
  type Person,
} from './schemas.ts';

type Place = Pick<Person, 'id' | 'displayName'>;

// Each database has collations of its own, so names are compared here.
const names = new Intl.Collator('en');

const byName = (one: Place, other: Place): number =>
  names.compare(one.displayName, other.displayName) || one.id - other.id;

const idsOf = (rows: { id: number }[]): number[] => rows.map(({ id }) => id);

/**
 * One page of the people whose ids a subquery gives.
 *
 * @param viewerIds Leaves out everyone with whom one of these has a block.
 */
export async function listPeople(
  queries: Queries,
  ids: AliasableExpression<{ id: number }>,
  paging: OrderedPeoplePaging,
  viewerIds: readonly (number | undefined)[] = [],
): Promise<PeoplePage> {
  let listed = queries.selectFrom(ids.as('people')).select('id');
  for (const viewerId of viewerIds)
    if (viewerId !== undefined) listed = listed.where('id', 'not in', blockedEitherWay(viewerId));
  if (paging.order === 'name') return pageByName(queries, idsOf(await listed.execute()), paging);
  const page = listed
    .where('id', '>', paging.lastUserID ?? 0)
    .orderBy('id')
    .limit(rowsToRead(paging.limit, PEOPLE_PAGE_SIZE));
  const pageIds = idsOf(await page.execute());
  return { people: await findPeople(queries, pageIds), pagination: { lastUserID: pageIds.at(-1) ?? null } };
}

const selectAskers = prepared((queries, userId: Slot<number>) =>
  queries.selectFrom(idsWithStatus(userId, 'theyRequested').as('people')).select('id'),
);

export async function listFriendRequests(
  queries: Queries,
  userId: number,
  query: FriendRequestQuery,
): Promise<PeoplePage> {
  const status = query.direction === 'outgoing' ? 'youRequested' : 'theyRequested';
  // Every open page of the web app polls this list.
  if (status === 'theyRequested' && query.order === 'name')
    return pageByName(queries, idsOf(await selectAskers(queries, userId)), query);
  return listPeople(queries, idsWithStatus(userId, status), query);
}

async function pageByName(queries: Queries, ids: number[], paging: OrderedPeoplePaging): Promise<PeoplePage> {
  const last = lastPlaceOf(paging);
  const all = await findPeople(queries, ids);
  const rest = last ? all.filter((person) => byName(person, last) > 0) : all;
  const people = rest.sort(byName).slice(0, rowsToRead(paging.limit, PEOPLE_PAGE_SIZE));
  return { people, pagination: { lastUserID: people.at(-1)?.id ?? null } };
}

/** Where the page before ended. The name is not looked up, since its owner may have changed it, left or blocked the caller. */
function lastPlaceOf({
  lastUserID: id,
  lastDisplayName: displayName,
}: OrderedPeoplePaging): Place | undefined {
  if (!id) return undefined;
  if (displayName === undefined) throw missingField('lastDisplayName');
  return { id, displayName };
}
