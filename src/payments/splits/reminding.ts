import type { Actor } from '../../actors/actor.ts';
import { lockAndAuthorize } from '../../actors/authorization.ts';
import { ApiError } from '../../api/errors.ts';
import type { Database } from '../../database/database.ts';
import { findOwnBlocks } from '../../people/blocks.ts';
import { sendReminders } from '../transactions/reminders.ts';
import { findShares, getSplit } from './reading.ts';
import type { SplitReminder } from './schemas.ts';

/** Reminds everyone who has not answered, under the same limit as a single request's reminder. */
export async function remindOfSplit(database: Database, actor: Actor, id: number): Promise<SplitReminder> {
  const viewerId = actor.accountId;
  const { transactions } = await getSplit(database.queries, viewerId, id);
  const waitingIds = transactions.filter(({ status }) => status === 'pending').map(({ target }) => target.id);
  return database.transaction(async (transaction) => {
    const { queries } = transaction;
    const locked = await lockAndAuthorize(transaction, actor, waitingIds);
    const pending = (await findShares(queries, viewerId, [id])).filter(({ status }) => status === 'pending');
    if (pending.length === 0)
      throw new ApiError(409, 'not_pending', 'No share of this split is still waiting.').withParams({
        reason: 'split',
      });
    const blockedIds = await findOwnBlocks(queries, actor.memberId);
    const reachable = pending.filter(({ target_id }) => !blockedIds.has(target_id));
    if (reachable.length === 0)
      throw new ApiError(
        403,
        'not_allowed',
        'You can no longer remind those who have not answered.',
      ).withParams({ reason: 'reminding' });
    const reminded = await sendReminders(transaction, locked, reachable);
    return { split: await getSplit(queries, viewerId, id), reminded };
  });
}
