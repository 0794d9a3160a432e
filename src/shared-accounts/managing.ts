// Adding members, changing their role or limit, removing them, and leaving.

import { requireRecentCheck, type SignIn } from '../accounts/sessions/callers.ts';
import type { Actor } from '../actors/actor.ts';
import { lockAndAuthorize } from '../actors/authorization.ts';
import { ApiError, invalidField } from '../api/errors.ts';
import { nowSeconds } from '../base/time.ts';
import type { Database } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { notify } from '../notifications/notify.ts';
import { endWebhooks } from '../outbound/webhooks/ending.ts';
import { readAmountFromZero } from '../payments/commands/input.ts';
import { Blocks } from '../people/blocks.ts';
import { findFriendship } from '../people/friendships.ts';
import { findPeople, getPerson, unknownPerson } from '../people/persons.ts';
import { SHARED_ACCOUNT_LIMITS } from './limits.ts';
import {
  endMembership,
  findLimitRefusal,
  findMemberships,
  isLastOwner,
  isOwner,
  requireMember,
  requireOwner,
  updateMembership,
} from './memberships.ts';
import { getAccount, listMembers } from './reading.ts';
import type { AccountMemberPage, MembershipChange } from './schemas.ts';

/** Which person, in which shared account. */
export interface Place {
  accountId: number;
  userId: number;
}

const lastOwner = (): ApiError =>
  new ApiError(409, 'last_owner', 'A shared account needs an owner. Make someone else one, or close it.');

/** Whoever is no longer an owner must not go on receiving the account's notifications. */
const endOwnersWebhooks = (transaction: DatabaseTransaction, { accountId, userId }: Place): Promise<void> =>
  endWebhooks(transaction, { account_id: accountId, maker_id: userId }, 'role_lost');

/** Repeating it changes nothing, and tells nobody. */
export function setMember(
  database: Database,
  actor: Actor,
  place: Place,
  change: MembershipChange,
): Promise<AccountMemberPage> {
  const { accountId, userId } = place;
  const { role } = change;
  const newLimit = readLimit(change);
  const ownerId = actor.accountId;
  return database.transaction(async (transaction) => {
    const { queries } = transaction;
    const locked = await lockAndAuthorize(transaction, actor, [accountId, userId]);
    const members = await findMemberships(queries, { account_id: accountId });
    requireOwner(members, ownerId);
    const before = members.find(({ user_id }) => user_id === userId);
    const daily_limit = newLimit === undefined ? (before?.daily_limit ?? null) : newLimit;
    if (before?.role === role && before.daily_limit === daily_limit)
      return listMembers(queries, ownerId, accountId);

    if (!before) await checkNewcomer(queries, ownerId, place, members.length);
    else if (isLastOwner(members, before)) throw lastOwner();
    const refusal = await findLimitRefusal(queries, userId, { accountId, role });
    if (refusal) throw refusal;
    if (before && isOwner(before)) await endOwnersWebhooks(transaction, place);
    if (before) await updateMembership(queries, before, { role, daily_limit });
    else
      await transaction.insertRows('account_members', [
        { account_id: accountId, user_id: userId, role, daily_limit, created_at: nowSeconds() },
      ]);
    const type = before ? 'account_role_changed' : 'account_joined';
    if (userId !== ownerId)
      await notify(transaction, locked, [
        { user_id: userId, type, actor_id: ownerId, subject_id: accountId },
      ]);
    return listMembers(queries, ownerId, accountId);
  });
}

/** In hundredths. `undefined` keeps the limit that a spender has. */
function readLimit({ role, dailyLimit }: MembershipChange): number | null | undefined {
  if (dailyLimit === undefined || dailyLimit === null) return role === 'spender' ? dailyLimit : null;
  if (role !== 'spender') throw invalidField('dailyLimit', 'be left out, since only a spender has one');
  return readAmountFromZero('dailyLimit', dailyLimit);
}

async function checkNewcomer(
  queries: Queries,
  ownerId: number,
  { accountId, userId }: Place,
  membersCount: number,
): Promise<void> {
  const [person] = await findPeople(queries, [userId]);
  if (!person) throw unknownPerson(userId, 'userID');
  const blocks = await Blocks.among(queries, [accountId, ownerId, userId]);
  const refusal = blocks.refusalFor({ accountId, memberId: ownerId }, userId, 'userID');
  if (refusal) throw refusal;
  if (person.shared)
    throw invalidField('userID', 'be that of a person, and not of a shared account', {
      reason: 'not_a_person',
    });
  const isFriend = (await findFriendship(queries, ownerId, userId)) === 'friend';
  if (!isFriend && (await getPerson(queries, ownerId)).role !== 'organiser')
    throw new ApiError(403, 'not_allowed', 'You can add only your friends.', 'userID').withParams({
      reason: 'not_a_friend',
    });
  if ((await getAccount(queries, ownerId, accountId)).suspended)
    throw new ApiError(
      403,
      'not_allowed',
      'A shared account takes no new members while it is suspended.',
    ).withParams({ reason: 'account_suspended' });
  const most = SHARED_ACCOUNT_LIMITS.membersPerAccount;
  if (membersCount >= most)
    throw new ApiError(
      409,
      'too_many_members',
      `A shared account can have at most ${most} members.`,
    ).withParams({ max: most });
}

/** Someone who has left gets an empty page. Removing someone who is not a member changes nothing. */
export function removeMember(
  database: Database,
  actor: Actor,
  signIn: SignIn,
  { accountId, userId }: Place,
): Promise<AccountMemberPage> {
  const callerId = actor.accountId;
  return database.transaction(async (transaction) => {
    const { queries } = transaction;
    const locked = await lockAndAuthorize(transaction, actor, [accountId, userId]);
    const members = await findMemberships(queries, { account_id: accountId });
    if (userId === callerId) {
      const own = requireMember(members, callerId);
      if (isLastOwner(members, own)) throw lastOwner();
      await endMembership(queries, own);
      await endOwnersWebhooks(transaction, { accountId, userId });
      return { members: [], pagination: { lastUserID: null } };
    }
    requireOwner(members, callerId);
    const member = members.find(({ user_id }) => user_id === userId);
    if (member) {
      // A stolen cookie must not be enough to lock the other owners out.
      if (isOwner(member)) requireRecentCheck(signIn);
      await endMembership(queries, member);
      await endOwnersWebhooks(transaction, { accountId, userId });
      await notify(transaction, locked, [
        { user_id: userId, type: 'account_left', actor_id: callerId, subject_id: accountId },
      ]);
    }
    return listMembers(queries, callerId, accountId);
  });
}
