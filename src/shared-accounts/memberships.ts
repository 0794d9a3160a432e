// The rows of `account_members`. A row is written only while the shared account is locked. Adding one, or making it an
// owner's, also locks the person's account, so that no race can pass their limits.

import type { Selectable } from 'kysely';
import { notAMember } from '../actors/members.ts';
import type { AccountRole } from '../actors/roles.ts';
import { ApiError } from '../api/errors.ts';
import type { Queries } from '../database/dialect.ts';
import type { Tables } from '../database/tables.ts';
import { wakeStreams } from '../notifications/notify.ts';
import { stopOrdersOfMember } from '../schedules/stopping.ts';
import { SHARED_ACCOUNT_LIMITS } from './limits.ts';

export type Membership = Selectable<Tables['account_members']>;

const { ownedPerPerson, membershipsPerPerson } = SHARED_ACCOUNT_LIMITS;

/** An account's members or a person's memberships, the oldest first. */
export function findMemberships(
  queries: Queries,
  which: { account_id: number } | { user_id: number },
): Promise<Membership[]> {
  return queries
    .selectFrom('account_members')
    .selectAll()
    .where((eb) => eb.and(which))
    .orderBy('id')
    .execute();
}

/** A subquery for the shared accounts that a person belongs to. */
export const selectAccountIdsOf = (queries: Queries, userId: number) =>
  queries.selectFrom('account_members').select('account_id').where('user_id', '=', userId);

export async function isMember(queries: Queries, accountId: number, userId: number): Promise<boolean> {
  const own = selectAccountIdsOf(queries, userId).where('account_id', '=', accountId);
  return (await own.executeTakeFirst()) !== undefined;
}

export const isOwner = ({ role }: Membership): boolean => role === 'owner';

export function requireMember(members: readonly Membership[], userId: number): Membership {
  const own = members.find(({ user_id }) => user_id === userId);
  if (!own) throw notAMember();
  return own;
}

export function requireOwner(members: readonly Membership[], userId: number): void {
  if (!isOwner(requireMember(members, userId)))
    throw new ApiError(403, 'not_allowed', 'Only an owner of the shared account can do this.').withParams({
      reason: 'owners_only',
    });
}

export const isLastOwner = (members: readonly Membership[], member: Membership): boolean =>
  isOwner(member) && members.filter(isOwner).length === 1;

/** Gives the refusal if this role in this account would take the person beyond a limit. Hold their account's lock. */
export async function findLimitRefusal(
  queries: Queries,
  userId: number,
  { accountId, role }: { accountId?: number; role: AccountRole },
): Promise<ApiError | undefined> {
  const all = await findMemberships(queries, { user_id: userId });
  const others = all.filter(({ account_id }) => account_id !== accountId);
  const tooMany = (rule: string) => new ApiError(409, 'too_many_accounts', `One person can ${rule}.`);
  if (role === 'owner' && others.filter(isOwner).length >= ownedPerPerson)
    return tooMany(`own at most ${ownedPerPerson} shared accounts`).withParams({
      reason: 'owned',
      max: ownedPerPerson,
    });
  if (others.length >= membershipsPerPerson)
    return tooMany(`belong to at most ${membershipsPerPerson} shared accounts`).withParams({
      max: membershipsPerPerson,
    });
  return undefined;
}

export async function updateMembership(
  queries: Queries,
  { id, account_id, user_id }: Membership,
  terms: Pick<Membership, 'role' | 'daily_limit'>,
): Promise<void> {
  await queries.updateTable('account_members').set(terms).where('id', '=', id).execute();
  if (terms.role === 'viewer') await stopOrdersOfMember(queries, account_id, user_id);
  // A page that is open for the account must stop offering what the old role allowed.
  await wakeStreams(queries, [account_id]);
}

export async function endMembership(
  queries: Queries,
  { id, account_id, user_id }: Membership,
): Promise<void> {
  await queries.deleteFrom('account_members').where('id', '=', id).execute();
  await stopOrdersOfMember(queries, account_id, user_id);
}
