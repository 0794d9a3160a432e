// The members as staff see them.

import { type SelectQueryBuilder, sql } from 'kysely';
import { type Actor, may, requirePermission } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { rowsToRead } from '../../api/paging.ts';
import { isBlank } from '../../api/text.ts';
import { byId } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { selectOverdrawn } from '../../ledger/accounts.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { MINT } from '../../ledger/transfers.ts';
import { selectAccounts } from '../../people/directory.ts';
import { findPeople, unknownPerson } from '../../people/persons.ts';
import { MAX_SEARCH_RESULTS } from '../../people/schemas.ts';
import { findMatches } from '../../people/search/search.ts';
import { findMemberships, isOwner } from '../../shared-accounts/memberships.ts';
import { readGroupName } from '../group-names.ts';
import type { OrganisingServices } from '../services.ts';
import { findGroup, findGroupsOf } from './groups.ts';
import { MEMBER_PAGE_SIZE, type Member, type MemberPage, type MemberQuery } from './schemas.ts';

// Each order reads the one table that has its key. Balances have no index, which every payment would have to update.
const BY_NAME = { table: 'profiles', id: 'user_id', key: 'sort_name', isListed: sql<boolean>`true` } as const;
const BY_BALANCE = {
  table: 'ledger_accounts',
  id: 'id',
  key: 'balance',
  isListed: sql<boolean>`closed_at is null and id <> ${MINT}`,
} as const;
const BY_ID = { ...BY_NAME, key: 'user_id' } as const;

const ORDERS = {
  id: { ...BY_ID, direction: 'asc' },
  newest: { ...BY_ID, direction: 'desc' },
  name: { ...BY_NAME, direction: 'asc' },
  richest: { ...BY_BALANCE, direction: 'desc' },
  poorest: { ...BY_BALANCE, direction: 'asc' },
} as const;

const MAX_IDS_LISTED = 5000;

type Ids = SelectQueryBuilder<Tables, never, { id: number }>;

const selectOnly = (queries: Queries, siteLimit: number): Record<NonNullable<MemberQuery['only']>, Ids> => ({
  staff: queries.selectFrom('profiles').select('user_id as id').where('role', 'is not', null),
  suspended: queries.selectFrom('users').select('id').where('suspended_at', 'is not', null),
  shared: queries.selectFrom('profiles').select('user_id as id').where('is_shared', '=', 1),
  overdrawn: selectOverdrawn(queries, siteLimit).select('id'),
});

export async function listMembers(
  services: OrganisingServices,
  actor: Actor,
  query: MemberQuery,
): Promise<MemberPage> {
  const { queries } = services.database;
  const { table, id, key, isListed, direction } = ORDERS[query.order ?? 'id'];
  if (key === 'balance' || query.only === 'overdrawn') requirePermission(actor, 'organise');
  let listed = queries
    .selectFrom(table)
    .select(sql.ref<number>(id).as('listed_id'))
    .where(isListed)
    .orderBy(sql.ref(key), direction)
    .limit(rowsToRead(query.limit, MEMBER_PAGE_SIZE));
  if (key !== id) listed = listed.orderBy(sql.ref(id), direction);
  for (const ids of await findFilters(services, query)) listed = listed.where(sql`${sql.ref(id)}`, 'in', ids);

  const lastId = query.lastUserID;
  if (lastId) {
    const place = queries.selectFrom(table).select(sql.ref(key).as('place')).where(sql.ref(id), '=', lastId);
    const last = key === id ? { place: lastId } : await place.where(isListed).executeTakeFirst();
    if (!last)
      throw new ApiError(409, 'matches_changed', 'The list has changed. Load it again.', 'lastUserID');
    const beyond = sql.raw(direction === 'asc' ? '>' : '<');
    listed = listed.where(sql<boolean>`${sql.ref(key)} ${beyond}= ${last.place}
      and (${sql.ref(key)} ${beyond} ${last.place} or ${sql.ref(id)} ${beyond} ${lastId})`);
  }
  const ids = (await listed.execute()).map(({ listed_id }) => listed_id);
  return { members: await findMembers(queries, actor, ids), pagination: { lastUserID: ids.at(-1) ?? null } };
}

/** For each filter, the ids that pass it. The mint stands for nobody, since a list in SQL cannot be empty. */
async function findFilters(
  { database: { queries }, siteSettings }: OrganisingServices,
  { query = '', group, only }: MemberQuery,
) {
  const filters = [];
  if (!isBlank(query))
    filters.push([
      MINT,
      ...(await findMatches(queries, undefined, query, MAX_SEARCH_RESULTS)).slice(0, MAX_SEARCH_RESULTS),
    ]);
  if (only) {
    // Given a subquery that few pass, MariaDB tests it for one member after another, which takes ten times as long.
    const passing = selectOnly(queries, (await siteSettings.read()).creditLimitHundredths)[only];
    const few = await passing.limit(MAX_IDS_LISTED + 1).execute();
    filters.push(few.length > MAX_IDS_LISTED ? passing : [MINT, ...few.map(({ id }) => id)]);
  }
  const name = readGroupName('group', group);
  if (name !== null) {
    const found = await findGroup(queries, name);
    filters.push(
      found
        ? queries.selectFrom('group_members').select('user_id as id').where('group_id', '=', found.id)
        : [MINT],
    );
  }
  return filters;
}

export async function getMember(queries: Queries, actor: Actor, id: number): Promise<Member> {
  const [member] = await findMembers(queries, actor, [id]);
  if (!member) throw unknownPerson(id);
  return member;
}

/** Staff must be able to find out who answers for a shared account. */
export async function getMemberWithOwners(queries: Queries, actor: Actor, id: number): Promise<Member> {
  const member = await getMember(queries, actor, id);
  if (!member.shared) return member;
  const owners = (await findMemberships(queries, { account_id: id })).filter(isOwner);
  const ownerIds = owners.map(({ user_id }) => user_id);
  return { ...member, owners: await findPeople(queries, ownerIds) };
}

/** In the order of `ids`. */
async function findMembers(queries: Queries, actor: Actor, ids: readonly number[]): Promise<Member[]> {
  if (ids.length === 0) return [];
  const accounts = byId(await selectAccounts(queries).where('users.id', 'in', ids).execute());
  const groups = await findGroupsOf(queries, ids);
  return (await findPeople(queries, ids)).flatMap((found) => {
    const account = accounts.get(found.id);
    if (!account) return [];
    const person = account.is_confederate ? { ...found, confederate: true } : found;
    const suspended = account.suspended_at !== null;
    if (!may(actor, 'organise')) return suspended ? { ...person, suspended } : person;
    return {
      ...person,
      suspended,
      balance: toCredits(account.balance),
      groups: groups.get(person.id),
      creditLimit: account.credit_limit === null ? null : toCredits(account.credit_limit),
      passkeysCount: account.passkeys_count ?? 0,
      dateCreated: account.created_at,
      dateLastSignIn: account.last_sign_in_at,
      inviteID: account.invite_id,
    };
  });
}
