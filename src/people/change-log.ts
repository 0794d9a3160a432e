import type { EventType } from '../accounts/schemas/events.ts';
import { logEvent } from '../accounts/security-log.ts';
import { type KnownCaller, lockAccount } from '../accounts/sessions/callers.ts';
import { storeTransactionOn } from '../accounts/store/sql-store.ts';
import type { Actor } from '../actors/actor.ts';
import { lockAndAuthorize } from '../actors/authorization.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';

/**
 * Puts a change into the account's security log, and refuses it if its sign-in has ended meanwhile. A shared account has
 * no such log, and its change is refused if the member's role has ended.
 */
export async function logChange(
  transaction: DatabaseTransaction,
  type: EventType,
  actor: Actor,
  caller: KnownCaller,
): Promise<void> {
  if (actor.membership) {
    await lockAndAuthorize(transaction, actor);
    return;
  }
  const records = storeTransactionOn(transaction);
  await lockAccount(records, caller);
  await logEvent(records, type, caller);
}
