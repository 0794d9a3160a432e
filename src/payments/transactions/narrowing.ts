// An audience only ever gets narrower.

import type { Actor } from '../../actors/actor.ts';
import { lockAndAuthorize } from '../../actors/authorization.ts';
import { ApiError } from '../../api/errors.ts';
import type { Throttle } from '../../api/heavy-reads.ts';
import type { Database } from '../../database/database.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import type { Audience } from '../../people/schemas.ts';
import { rewriteActivity } from '../feeds/activity.ts';
import type { Transaction } from '../schemas.ts';
import { changeVisible } from './locking.ts';
import { getTransaction } from './reading.ts';
import { audiencesWiderThan, isParty } from './visibility.ts';
import { walkTransactions } from './walking.ts';

export function narrowOne(
  database: Database,
  actor: Actor,
  id: number,
  audience: Audience,
): Promise<Transaction> {
  return changeVisible(database, actor, id, async (transaction, row) => {
    if (!isParty(row, actor.accountId))
      throw new ApiError(
        403,
        'not_allowed',
        'Only its two parties can change who sees a transaction.',
      ).withParams({ reason: 'not_a_party' });
    if (audiencesWiderThan(row.audience).includes(audience)) {
      const message = `Its audience is ${row.audience}, and nobody can widen that.`;
      throw new ApiError(409, 'cannot_widen', message, 'audience').withParams({ audience: row.audience });
    }
    await narrow(transaction, [id], audience);
    return getTransaction(transaction.queries, actor.accountId, id);
  });
}

/** In steps that each commit, since a long history would hold up the account. After a failure, repeat it. */
export async function narrowAll(
  database: Database,
  actor: Actor,
  audience: Audience,
  throttle: Throttle,
): Promise<number> {
  const wider = audiencesWiderThan(audience);
  if (wider.length === 0) return 0;
  let narrowed = 0;
  for await (const page of throttle.each(walkTransactions(database.queries, actor.accountId, [1]))) {
    const ids = page.filter((row) => wider.includes(row.audience)).map(({ id }) => id);
    if (ids.length === 0) continue;
    narrowed += await database.transaction(async (transaction) => {
      await lockAndAuthorize(transaction, actor);
      return narrow(transaction, ids, audience);
    });
  }
  return narrowed;
}

/** Gives how many had a wider audience. */
async function narrow(transaction: DatabaseTransaction, ids: number[], audience: Audience): Promise<number> {
  const { queries, dialect } = transaction;
  // The other party may be narrowing the same ones, under the lock of their own account only.
  const rows = await queries
    .selectFrom('transactions')
    .select(['id', 'actor_id', 'target_id', 'audience', 'transfer_id', 'completed_at'])
    .where('id', 'in', ids)
    .orderBy('id')
    [dialect.rowLock]()
    .execute();
  const wider = rows.filter((row) => audiencesWiderThan(audience).includes(row.audience));
  if (wider.length === 0) return 0;
  await queries
    .updateTable('transactions')
    .set((eb) => ({ audience, was_shared: eb.case().when('status', '=', 'settled').then(eb.lit(1)).end() }))
    .where(
      'id',
      'in',
      wider.map(({ id }) => id),
    )
    .execute();
  await rewriteActivity(
    transaction,
    wider.map((row) => ({ ...row, audience })),
  );
  return wider.length;
}
