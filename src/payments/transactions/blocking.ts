import { sql } from 'kysely';
import type { Actor } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { isOpen } from '../../ledger/accounts.ts';
import { withdrawFromAll } from '../../notifications/notify.ts';
import { Blocks } from '../../people/blocks.ts';
import { unknownPerson } from '../../people/persons.ts';
import { type BlockHooks, block } from '../../people/relationships.ts';
import { stopOrdersOnBlock } from '../order-stops.ts';
import { cancelFlood, cancelRequests } from './cancelling.ts';
import { changeVisible } from './locking.ts';
import { getVisibleRow } from './reading.ts';
import { otherPartyOf } from './rows.ts';
import { isParty } from './visibility.ts';

/**
 * A block cancels the requests that are pending between the two, stops their standing orders to each other, and takes
 * back the news of the reactions that it hides.
 */
export const CANCEL_ON_BLOCK: BlockHooks = {
  before: cancelFlood,
  async within(queries, blockerId, blockedId) {
    await cancelRequests(queries, blockerId, blockedId);
    await stopOrdersOnBlock(queries, blockerId, blockedId);
    await withdrawReactionNotices(queries, blockedId, blockerId);
    await withdrawReactionNotices(queries, blockerId, blockedId);
  },
};

/** For the author's likes and comments on the party's transactions with third people, who no longer see them. */
function withdrawReactionNotices(queries: Queries, authorId: number, partyId: number): Promise<void> {
  // A scalar subquery reads one row by its key. With EXISTS, a planner may go through all transactions instead.
  const isOnPartysTransaction = sql<boolean>`(select ${partyId} in (transactions.actor_id, transactions.target_id)
    from transactions where transactions.id = notifications.transaction_id)`;
  return withdrawFromAll(queries, authorId, isOnPartysTransaction);
}

/**
 * A blocker's profile is a 404 to the one they block. Without this, whoever blocks first could unblock, send something
 * and block again, and never be blocked back.
 */
export async function blockOtherParty(database: Database, actor: Actor, id: number): Promise<void> {
  const { accountId } = actor;
  const row = await getVisibleRow(database.queries, accountId, id);
  if (!isParty(row, accountId))
    throw new ApiError(403, 'not_allowed', 'Only a party can block the other this way.').withParams({
      reason: 'not_a_party',
    });
  const otherId = otherPartyOf(row, accountId);
  await CANCEL_ON_BLOCK.before(database, actor, otherId);
  await changeVisible(database, actor, id, async ({ queries }, _row, accounts) => {
    if (!isOpen(accounts.get(otherId))) throw unknownPerson(otherId);
    if (!(await Blocks.among(queries, [accountId, otherId])).has(accountId, otherId))
      await block(queries, accountId, otherId, CANCEL_ON_BLOCK);
  });
}
