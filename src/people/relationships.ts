// Befriending, blocking and undoing either.

import { type Actor, idsOf } from '../actors/actor.ts';
import { lockAndAuthorize } from '../actors/authorization.ts';
import { ApiError } from '../api/errors.ts';
import type { Database } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { type Account, isOpen } from '../ledger/accounts.ts';
import { type LockedAccounts, type Notice, notify, withdraw } from '../notifications/notify.ts';
import { addBlock, Blocks, removeBlock } from './blocks.ts';
import { findFriendship, storeFriendship } from './friendships.ts';
import { getPerson, unknownPerson } from './persons.ts';
import { getProfile } from './profiles.ts';
import type { Profile, RelationshipChange, RelationshipWish } from './schemas.ts';

/** How two people stand to each other, as one of them sees it. */
type Standing = NonNullable<RelationshipChange['expected']>;

const NO_LONGER: Record<Standing, string> = {
  none: 'Something has changed meanwhile.',
  friend: 'That friendship has already ended.',
  youRequested: 'Your friend request is no longer waiting.',
  theyRequested: 'That friend request is gone.',
  blocked: 'That block has already been lifted.',
};
const NOW: Record<Standing, string> = {
  none: 'You are not friends.',
  friend: 'You are friends now.',
  youRequested: 'You have asked to be their friend.',
  theyRequested: 'They have asked to be your friend.',
  blocked: 'You have blocked them.',
};

/** Ends what else is under way between two people when one blocks the other. */
export interface BlockHooks {
  /** For work that may be too much for one commit. */
  before(database: Database, blocker: Actor, blockedId: number): Promise<void>;
  /** Runs in the block's own transaction, under both people's locks. */
  within(queries: Queries, blockerId: number, blockedId: number): Promise<void>;
}

export interface RelationshipHooks extends BlockHooks {
  /** Runs in the transaction of a new friend request, under both people's locks. */
  onFriendRequest?(transaction: DatabaseTransaction, asker: Account, askedId: number): Promise<void>;
}

export async function changeRelationship(
  database: Database,
  actor: Actor,
  otherId: number,
  { relationship: wish, expected }: RelationshipChange,
  hooks: RelationshipHooks,
): Promise<Profile> {
  if (wish === 'blocked') {
    // A block starts to cancel requests before its own transaction, so it must be refused before that too.
    if (expected) await checkUnchanged(database.queries, actor.accountId, otherId, wish, expected);
    await hooks.before(database, actor, otherId);
  }
  // The answer is read before the commit, so that a failure cannot follow a change that was saved.
  return database.transaction(async (transaction) => {
    const { queries } = transaction;
    await getPerson(queries, otherId);
    await applyRelationship(transaction, actor, otherId, wish, hooks, expected);
    if (wish !== 'none') return getProfile(queries, otherId, actor.accountId);
    // Lifting one's own block must work even if the other has one too.
    return { ...(await getProfile(queries, otherId, undefined)), relationship: 'none' };
  });
}

export async function applyRelationship(
  transaction: DatabaseTransaction,
  actor: Actor,
  otherId: number,
  wish: RelationshipWish,
  hooks: RelationshipHooks,
  expected?: Standing,
): Promise<void> {
  const viewerId = actor.accountId;
  if (viewerId === otherId) {
    const verb = wish === 'blocked' ? 'block' : 'befriend';
    throw new ApiError(400, 'self_relationship', `You cannot ${verb} yourself.`, 'userID');
  }
  const { queries } = transaction;
  const accounts = await lockAndAuthorize(transaction, actor, [otherId]);
  if (!isOpen(accounts.get(otherId))) throw unknownPerson(otherId);
  if (expected) await checkUnchanged(queries, viewerId, otherId, wish, expected);
  const blocks = await Blocks.among(queries, [...idsOf(actor), otherId]);
  const isBlocked = blocks.has(viewerId, otherId);
  if (isBlocked && wish === 'none') return removeBlock(queries, viewerId, otherId);
  const refusal = blocks.refusalFor(actor, otherId);
  if (refusal && (wish === 'friend' || blocks.has(otherId, viewerId))) throw refusal;
  if (wish === 'friend') return befriend(transaction, accounts, viewerId, otherId, hooks);
  if (wish === 'none')
    return endFriendship(queries, viewerId, otherId, [
      { type: 'friend_request' },
      { type: 'friend_accepted' },
    ]);
  if (!isBlocked) await block(queries, viewerId, otherId, hooks);
}

/** Refuses a wish that was made on a page which is out of date. A wish that has come true may be repeated. */
async function checkUnchanged(
  queries: Queries,
  viewerId: number,
  otherId: number,
  wish: RelationshipWish,
  expected: Standing,
): Promise<void> {
  const blocks = await Blocks.among(queries, [viewerId, otherId]);
  const isBlocked = blocks.has(viewerId, otherId);
  if (!isBlocked && blocks.has(otherId, viewerId)) throw unknownPerson(otherId);
  const current = isBlocked ? 'blocked' : await findFriendship(queries, viewerId, otherId);
  const isAskedAlready = wish === 'friend' && expected === 'none' && current === 'youRequested';
  if (current === expected || current === wish || isAskedAlready) return;
  const message = `${NO_LONGER[expected]} ${NOW[current]}`;
  throw new ApiError(409, 'relationship_changed', message, 'expected').withParams({ expected, current });
}

/** Call it with both accounts locked, and only if the viewer has not blocked the other yet. */
export async function block(
  queries: Queries,
  viewerId: number,
  otherId: number,
  onBlock: BlockHooks,
): Promise<void> {
  await addBlock(queries, viewerId, otherId);
  await endFriendship(queries, viewerId, otherId, [{}]);
  await onBlock.within(queries, viewerId, otherId);
}

/** Ends a friendship or a request for one, and withdraws the notifications between the two that match. */
async function endFriendship(
  queries: Queries,
  oneId: number,
  otherId: number,
  matches: Partial<Notice>[],
): Promise<void> {
  await storeFriendship(queries, oneId, otherId, 'none');
  for (const match of matches) {
    await withdraw(queries, { ...match, actor_id: oneId, user_id: otherId }, [otherId]);
    await withdraw(queries, { ...match, actor_id: otherId, user_id: oneId }, [oneId]);
  }
}

async function befriend(
  transaction: DatabaseTransaction,
  locked: LockedAccounts,
  viewerId: number,
  otherId: number,
  hooks?: RelationshipHooks,
): Promise<void> {
  const { queries } = transaction;
  const current = await findFriendship(queries, viewerId, otherId);
  if (current === 'friend' || current === 'youRequested') return;
  const isAccepting = current === 'theyRequested';
  await storeFriendship(queries, viewerId, otherId, isAccepting ? 'friend' : 'youRequested');
  await notify(transaction, locked, [
    { user_id: otherId, actor_id: viewerId, type: isAccepting ? 'friend_accepted' : 'friend_request' },
  ]);
  if (!isAccepting) await hooks?.onFriendRequest?.(transaction, locked.get(viewerId) as Account, otherId);
}
