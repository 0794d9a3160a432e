import type { Actor } from '../../actors/actor.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { withdraw } from '../../notifications/notify.ts';
import { listPeople } from '../../people/lists.ts';
import type { PeoplePage, PeoplePaging } from '../../people/schemas.ts';
import type { Transaction } from '../schemas.ts';
import { changeVisible } from '../transactions/locking.ts';
import { getTransaction, getVisibleRow } from '../transactions/reading.ts';
import { react, reactionSeenByActor } from './reacting.ts';

export function like(database: Database, actor: Actor, id: number): Promise<Transaction> {
  const viewerId = actor.accountId;
  return react(database, actor, id, async ({ queries }, tellParties) => {
    const before = await getTransaction(queries, viewerId, id);
    if (before.liked) return before;
    const row = { transaction_id: id, user_id: viewerId, created_at: nowSeconds() };
    await queries.insertInto('likes').values(row).execute();
    await tellParties({ type: 'like' });
    return { ...before, liked: true, likesCount: before.likesCount + 1 };
  });
}

export function unlike(database: Database, actor: Actor, id: number): Promise<Transaction> {
  const viewerId = actor.accountId;
  return changeVisible(database, actor, id, async ({ queries }, { actor_id, target_id }) => {
    await queries
      .deleteFrom('likes')
      .where('transaction_id', '=', id)
      .where('user_id', '=', viewerId)
      .execute();
    await withdraw(queries, { actor_id: viewerId, type: 'like', transaction_id: id }, [actor_id, target_id]);
    return getTransaction(queries, viewerId, id);
  });
}

export async function listLikes(
  queries: Queries,
  actor: Actor,
  id: number,
  paging: PeoplePaging,
): Promise<PeoplePage> {
  const transaction = await getVisibleRow(queries, actor.accountId, id);
  const likes = queries
    .selectFrom('likes')
    .where('transaction_id', '=', id)
    .where(reactionSeenByActor(actor, transaction));
  return listPeople(queries, likes.select('user_id as id'), paging);
}
