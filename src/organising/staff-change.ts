import { type Actor, type Permission, personIdOf, requirePermission } from '../actors/actor.ts';
import { lockAndAuthorize } from '../actors/authorization.ts';
import type { Database } from '../database/database.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { MINT } from '../ledger/transfers.ts';
import { type Notice, notify } from '../notifications/notify.ts';
import { type StaffAction, writeLog } from './log/staff-log.ts';

export interface StaffChange {
  transaction: DatabaseTransaction;
  actor: Actor;
  /** Adds an entry to the staff log. It commits with the change. */
  log(action: StaffAction): void;
  /** Notifies someone whose account is locked. Staff are not told what they have done to themselves. */
  tell(userId: number, type: Notice['type'], transactionId?: number): Promise<void>;
}

/**
 * Runs a change by staff or the command line that moves no money. Each holds the mint's lock, as commands of the mint
 * do, so that no two overlap: two organisers cannot demote each other at once, or import one roster twice.
 *
 * @param userIds The people whom it changes or notifies. Their accounts are locked too.
 */
export async function changeAsStaff<Result>(
  database: Database,
  actor: Actor,
  { permission, userIds = [] }: { permission: Permission; userIds?: readonly number[] },
  work: (change: StaffChange) => Promise<Result>,
): Promise<Result> {
  requirePermission(actor, permission);
  return database.transaction(async (transaction) => {
    const locked = await lockAndAuthorize(transaction, actor, [MINT, ...userIds]);
    const actions: StaffAction[] = [];
    const result = await work({
      transaction,
      actor,
      log: (action) => actions.push(action),
      async tell(user_id, type, transaction_id) {
        if (user_id !== actor.accountId)
          await notify(transaction, locked, [
            { user_id, type, transaction_id, actor_id: personIdOf(actor) ?? user_id },
          ]);
      },
    });
    await writeLog(transaction, actor, actions);
    return result;
  });
}
