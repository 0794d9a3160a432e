// What liking and commenting share.
import { type Expression, expressionBuilder, type SqlBool } from 'kysely';
import { type Actor, idsOf } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import type { Database } from '../../database/database.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { isOpen } from '../../ledger/accounts.ts';
import { type Notice, notify } from '../../notifications/notify.ts';
import { Blocks } from '../../people/blocks.ts';
import { changeVisible } from '../transactions/locking.ts';
import { type Parties, reactionSeenBy } from '../transactions/visibility.ts';

type TellParties = (notice: Pick<Notice, 'type' | 'comment_id'>) => Promise<void>;

/** Whoever sees a transaction may like it or comment on it, unless they are its parties and have a block between them. */
export function react<T>(
  database: Pick<Database, 'queries' | 'transaction'>,
  actor: Actor,
  id: number,
  write: (transaction: DatabaseTransaction, tellParties: TellParties) => Promise<T>,
): Promise<T> {
  const viewerId = actor.accountId;
  return changeVisible(database, actor, id, async (transaction, { actor_id, target_id }, accounts) => {
    const { queries } = transaction;
    const others = [actor_id, target_id].filter((party) => party !== viewerId && isOpen(accounts.get(party)));
    const blocks = await Blocks.among(queries, [...idsOf(actor), ...others]);
    if (others.some((party) => blocks.refusalFor(actor, party)))
      throw new ApiError(
        403,
        'not_allowed',
        'You can no longer like or comment on this transaction.',
      ).withParams({ reason: 'reacting' });
    return write(transaction, (notice) =>
      notify(
        transaction,
        accounts,
        others.map((user_id) => ({ user_id, actor_id: viewerId, transaction_id: id, ...notice })),
      ),
    );
  });
}

/** As `reactionSeenBy`. The member who acts for a shared account must be able to see it too. */
export function reactionSeenByActor(actor: Actor, parties: Parties): Expression<SqlBool> {
  return expressionBuilder().and(idsOf(actor).map((viewerId) => reactionSeenBy(viewerId, parties)));
}
