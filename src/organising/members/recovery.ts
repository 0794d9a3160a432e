import {
  OPERATOR_CODE_SECONDS,
  replaceOperatorCode,
  withdrawOperatorCode,
} from '../../accounts/recovery/recovery.ts';
import { SQL_STORE_TRAITS, storeTransactionOn } from '../../accounts/store/sql-store.ts';
import type { Actor } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { unknownPerson } from '../../people/persons.ts';
import { changeAsStaff } from '../staff-change.ts';
import { getMember } from './list.ts';
import type { IssuedRecovery } from './schemas.ts';

/**
 * A code for someone who has lost their passkey. It can take over the account, so its owner is told.
 *
 * @param origin The site's web address, if it has one.
 */
export function issueRecovery(
  database: Database,
  actor: Actor,
  userId: number,
  origin: string | undefined,
): Promise<IssuedRecovery> {
  return changeAsStaff(
    database,
    actor,
    { permission: 'organise', userIds: [userId] },
    async ({ transaction, log, tell }) => {
      const records = storeTransactionOn(transaction);
      const user = await records.lockUser(userId);
      if (user?.deletedAt !== null) throw unknownPerson(userId);
      const { shared, confederate } = await getMember(transaction.queries, actor, userId);
      if (confederate)
        throw new ApiError(403, 'not_allowed', "Nobody signs in to a study's confederate.").withParams({
          reason: 'recovering_confederate',
        });
      if (shared)
        throw new ApiError(
          403,
          'not_allowed',
          'Nobody signs in to a shared account. Its members use their own passkeys.',
        ).withParams({ reason: 'recovering_shared_account' });
      if (user.suspendedAt)
        throw new ApiError(
          409,
          'member_suspended',
          'That account is suspended, so no code would work. Restore it first.',
        );
      const { username, code, expiresAt } = await replaceOperatorCode(SQL_STORE_TRAITS, records, user);
      log({ action: 'recovery_issued', userId });
      await tell(userId, 'recovery_issued');
      // Browsers do not send what follows the #, so the code reaches no proxy's log.
      const link = origin ? `${origin}/recovery#${new URLSearchParams({ username, code })}` : null;
      return { code, link, dateExpires: expiresAt };
    },
  );
}

/** A former organiser must not keep a way into anyone's account. */
export async function withdrawRecoveriesIssuedBy(
  transaction: DatabaseTransaction,
  organiserId: number,
): Promise<void> {
  const issued = await transaction.queries
    .selectFrom('staff_log')
    .select(['user_id', 'by_id'])
    .where('action', '=', 'recovery_issued')
    .where('created_at', '>=', nowSeconds() - OPERATOR_CODE_SECONDS)
    .orderBy('id')
    .execute();
  // Each code replaced the one before it, so only the last issuer counts.
  const lastIssuers = new Map(issued.map(({ user_id, by_id }) => [Number(user_id), by_id]));
  const records = storeTransactionOn(transaction);
  for (const [userId, issuerId] of lastIssuers) {
    if (issuerId !== organiserId) continue;
    await records.lockUser(userId);
    await withdrawOperatorCode(SQL_STORE_TRAITS, records, userId);
  }
}
