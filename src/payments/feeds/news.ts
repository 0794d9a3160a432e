// Finds whose friends feed has grown. It is only a hint: it misses a transfer that commits after one with a higher id.

import { setImmediate as nextTurn } from 'node:timers/promises';
import { distinctValues } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import { isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import type { FeedWatcher } from '../../notifications/live/feed-followers.ts';
import { friendsOfAny } from '../../people/friendships.ts';
import { selectVisible } from '../transactions/reading.ts';
import { SIDES } from '../transactions/rows.ts';
import { isFriendOfAParty } from '../transactions/visibility.ts';

// Each look reads only the newest transactions. On a site that settles more in a second, the apps' polling finds the rest.
const TRANSACTIONS_PER_LOOK = 200;

const selectAnySeen = prepared((queries, viewerId: Slot<number>, ids: Slot<readonly number[]>) =>
  selectVisible(queries, viewerId)
    .select('id')
    .where(isAmong(queries, 'id', ids))
    .where('actor_id', '<>', viewerId)
    .where('target_id', '<>', viewerId)
    .where(isFriendOfAParty(viewerId))
    .limit(1),
);

export class FeedNews implements FeedWatcher {
  readonly #queries: Queries;
  #seenTransferId: number | undefined;

  constructor(queries: Queries) {
    this.#queries = queries;
  }

  forget(): void {
    this.#seenTransferId = undefined;
  }

  /** Those listeners who may see a friend's transaction with someone else that settled since the last look. */
  async *look(isListening: (userId: number) => boolean): AsyncGenerator<number> {
    const seenId = this.#seenTransferId;
    const settled = await this.#queries
      .selectFrom('transactions')
      .select(['id', 'transfer_id', 'actor_id', 'target_id', 'audience'])
      .where('transfer_id', '>', seenId ?? 0)
      .orderBy('transfer_id', 'desc')
      .limit(seenId === undefined ? 1 : TRANSACTIONS_PER_LOOK)
      .execute();
    this.#seenTransferId = settled[0]?.transfer_id ?? seenId ?? 0;
    const shared = settled.filter(({ audience }) => audience !== 'private');
    if (seenId === undefined || shared.length === 0) return;

    const ids = shared.map(({ id }) => id);
    const partyIds = distinctValues(shared, SIDES);
    for (const viewerId of (await friendsOfAny(this.#queries, partyIds)).filter(isListening)) {
      if ((await selectAnySeen(this.#queries, viewerId, ids)).length > 0) yield viewerId;
      // SQLite never yields by itself.
      await nextTurn();
    }
  }
}
