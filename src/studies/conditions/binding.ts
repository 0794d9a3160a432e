// Ties an account to its participant, and frees it again. Its marks are on rows that every request reads anyway.
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { parseAmount } from '../../ledger/amounts.ts';
import { cueConfederates } from '../confederates/cues.ts';
import { lockParticipant } from '../participants.ts';
import { completeIfNoTasks } from '../recording/tasks.ts';
import { readArmSettings } from './arms.ts';

/**
 * Call it last in the sign-up that makes the account. Nobody else can see that account's rows yet, so it may write them
 * after the participant's lock. Gives `false` if the participant has withdrawn, or has an account already.
 */
export async function bindAccount(
  transaction: DatabaseTransaction,
  participantId: number,
  userId: number,
): Promise<boolean> {
  const { queries } = transaction;
  const participant = await lockParticipant(queries, { id: participantId });
  if (participant?.user_id !== null) return false;
  const { unsignedDailyLimit } = await readArmSettings(queries, participant.arm_id);
  const limit = unsignedDailyLimit === undefined ? undefined : parseAmount(unsignedDailyLimit);
  await setMarks(queries, [userId], 1, limit ?? null);
  const now = nowSeconds();
  await queries
    .updateTable('study_participants')
    .set({ user_id: userId, signed_up_at: now })
    .where('id', '=', participantId)
    .execute();
  await completeIfNoTasks(queries, participant, now);
  await cueConfederates(transaction, participant, { kind: 'sign_up' });
  return true;
}

/**
 * Lifts the arm, and ends the recording. It locks the ledger account, the user and the sign-ins in that order, so call it
 * before locking the participant.
 */
export async function freeAccounts(
  { queries }: DatabaseTransaction,
  userIds: readonly number[],
): Promise<void> {
  if (userIds.length > 0) await setMarks(queries, userIds, null, null);
}

async function setMarks(
  queries: Queries,
  userIds: readonly number[],
  in_study: 1 | null,
  arm_daily_limit: number | null,
): Promise<void> {
  await queries
    .updateTable('ledger_accounts')
    .set({ in_study, arm_daily_limit })
    .where('id', 'in', userIds)
    .execute();
  await queries.updateTable('users').set({ in_study }).where('id', 'in', userIds).execute();
  await queries.updateTable('sessions').set({ in_study }).where('user_id', 'in', userIds).execute();
}
