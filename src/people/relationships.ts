// Befriending, blocking and undoing either.
import { ApiError } from '../api/errors.ts';
import type { Database, DatabaseTransaction } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import { addBlock, Blocks, removeBlock } from './blocks.ts';
import { findTie, storeTie } from './friendships.ts';
import { lockPeople } from './locking.ts';
import { notify, withdraw } from './notify.ts';
import { getPerson, unknownPerson } from './persons.ts';
import { getProfile } from './profiles.ts';
import type { Profile, RelationshipWish } from './schemas.ts';

/** Ends what else is under way between two people. It runs under both their locks. */
export type BlockHook = (queries: Queries, blockerId: number, blockedId: number) => Promise<void>;

export function changeRelationship(
  database: Database,
  viewerId: number,
  otherId: number,
  wish: RelationshipWish,
  onBlock: BlockHook,
): Promise<Profile> {
  // The answer is read before the commit, so that a failure cannot follow a change that was saved.
  return database.transaction(async (transaction) => {
    await getPerson(transaction.queries, otherId);
    await changeTie(transaction, viewerId, otherId, wish, onBlock);
    return getProfile(transaction.queries, otherId, viewerId);
  });
}

export async function changeTie(
  transaction: DatabaseTransaction,
  viewerId: number,
  otherId: number,
  wish: RelationshipWish,
  onBlock: BlockHook,
): Promise<void> {
  if (viewerId === otherId) {
    const verb = wish === 'blocked' ? 'block' : 'befriend';
    throw new ApiError(400, 'self_relationship', `You cannot ${verb} yourself.`, 'userID');
  }
  const { queries } = transaction;
  if (!(await lockPeople(transaction, viewerId, [otherId])).has(otherId)) throw unknownPerson(otherId);
  const blocks = await Blocks.among(queries, [viewerId, otherId]);
  const refusal = blocks.refusalOf(viewerId, otherId);
  if (refusal) {
    if (wish === 'friend' || blocks.has(otherId, viewerId)) throw refusal;
    if (wish === 'none') await removeBlock(queries, viewerId, otherId);
    return;
  }
  if (wish === 'friend') return befriend(queries, viewerId, otherId);
  await storeTie(queries, viewerId, otherId, 'none');
  for (const pair of [
    { actor_id: viewerId, user_id: otherId },
    { actor_id: otherId, user_id: viewerId },
  ]) {
    if (wish === 'blocked') await withdraw(queries, pair);
    else
      for (const type of ['friend_request', 'friend_accepted'] as const)
        await withdraw(queries, { ...pair, type });
  }
  if (wish === 'none') return;
  await addBlock(queries, viewerId, otherId);
  await onBlock(queries, viewerId, otherId);
}

async function befriend(queries: Queries, viewerId: number, otherId: number): Promise<void> {
  const current = await findTie(queries, viewerId, otherId);
  if (current === 'friend' || current === 'youRequested') return;
  const isAccepting = current === 'theyRequested';
  await storeTie(queries, viewerId, otherId, isAccepting ? 'friend' : 'youRequested');
  await notify(queries, [
    { user_id: otherId, actor_id: viewerId, type: isAccepting ? 'friend_accepted' : 'friend_request' },
  ]);
}
