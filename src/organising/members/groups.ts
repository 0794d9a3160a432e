// A group is a name that organisers give to some members. It exists while it has any. Letter case does not matter.

import { hash } from 'node:crypto';
import { ApiError } from '../../api/errors.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { compareGroupNames } from '../group-names.ts';

export const MAX_GROUPS = 2000;

export interface Group {
  id: number;
  name: string;
}

const hashOf = (name: string): Buffer => hash('sha256', name.toLowerCase(), 'buffer');

export const isSameGroup = (one: string, other: string): boolean => hashOf(one).equals(hashOf(other));

export const unknownGroup = (): ApiError =>
  new ApiError(404, 'group_not_found', 'Nobody is in a group of that name.', 'group');

/** Names here and below must have passed `readGroupName`. */
export function findGroup(queries: Queries, name: string): Promise<Group | undefined> {
  return queries
    .selectFrom('member_groups')
    .select(['id', 'name'])
    .where('name_hash', '=', hashOf(name))
    .executeTakeFirst();
}

/** By name. */
export async function listGroups(queries: Queries): Promise<{ name: string; count: number }[]> {
  const sizes = queries
    .selectFrom('group_members')
    .select(({ fn }) => ['group_id', fn.countAll<number>().as('count')])
    .groupBy('group_id');
  const groups = await queries
    .selectFrom(sizes.as('sizes'))
    .innerJoin('member_groups', 'id', 'group_id')
    .select(['name', 'count'])
    .execute();
  return groups.sort((left, right) => compareGroupNames(left.name, right.name));
}

/** The names of each person's groups, in order. Someone who is in none has an empty list. */
export async function findGroupsOf(
  queries: Queries,
  userIds: readonly number[],
): Promise<Map<number, string[]>> {
  const groups = new Map(userIds.map((id): [number, string[]] => [id, []]));
  if (userIds.length === 0) return groups;
  const rows = await queries
    .selectFrom('group_members')
    .innerJoin('member_groups', 'id', 'group_id')
    .select(['user_id', 'name'])
    .where('user_id', 'in', userIds)
    .execute();
  for (const { user_id, name } of rows.sort((left, right) => compareGroupNames(left.name, right.name)))
    groups.get(user_id)?.push(name);
  return groups;
}

/** Puts someone into exactly these groups, and makes those that are new. Hold the mint's lock. */
export async function setGroups(
  transaction: DatabaseTransaction,
  userId: number,
  groupNames: readonly string[],
): Promise<void> {
  const { queries } = transaction;
  const ids = new Set<number>();
  for (const name of groupNames)
    ids.add((await findGroup(queries, name))?.id ?? (await createGroup(transaction, name)));

  const own = queries.selectFrom('group_members').select('group_id').where('user_id', '=', userId);
  const leftIds = (await own.execute()).map(({ group_id }) => group_id).filter((id) => !ids.has(id));
  await queries.deleteFrom('group_members').where('user_id', '=', userId).execute();
  await transaction.insertRows(
    'group_members',
    [...ids].map((group_id) => ({ group_id, user_id: userId })),
  );
  for (const id of leftIds) {
    const members = queries.selectFrom('group_members').select('user_id').where('group_id', '=', id);
    if (!(await members.limit(1).executeTakeFirst()))
      await queries.deleteFrom('member_groups').where('id', '=', id).execute();
  }
}

async function createGroup(
  { queries, insertReturningIds }: DatabaseTransaction,
  name: string,
): Promise<number> {
  const { count } = await queries
    .selectFrom('member_groups')
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .executeTakeFirstOrThrow();
  if (count >= MAX_GROUPS)
    throw new ApiError(
      409,
      'too_many_groups',
      `A site can have ${MAX_GROUPS.toLocaleString('en')} groups.`,
      'groups',
    ).withParams({ max: MAX_GROUPS });
  return Number((await insertReturningIds('member_groups', [{ name, name_hash: hashOf(name) }]))[0]);
}
