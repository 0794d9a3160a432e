// What studies hold about one account, for its export and its deletion.
import type { Queries } from '../database/dialect.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { freeAccounts } from './conditions/binding.ts';
import { withdrawLocked } from './joining/erasing.ts';
import { describeParticipation } from './joining/participation.ts';
import { findParticipant, lockParticipant } from './participants.ts';
import { readOwnRecords } from './results/own-records.ts';

/** Adds nothing for someone who is no participant. */
export async function exportStudies(queries: Queries, userId: number): Promise<Record<string, unknown>> {
  const participant = await findParticipant(queries, { user_id: userId });
  if (!participant) return {};
  return {
    study: {
      ...(await describeParticipation(queries, participant, true)),
      records: await readOwnRecords(queries, participant),
    },
  };
}

/** Call it with the account's lock, and after the profile is erased. Deleting the account withdraws. */
export async function leaveStudies(transaction: DatabaseTransaction, userId: number): Promise<void> {
  const { queries } = transaction;
  if (!(await findParticipant(queries, { user_id: userId }))) return;
  await freeAccounts(transaction, [userId]);
  const participant = await lockParticipant(queries, { user_id: userId });
  if (participant) await withdrawLocked(transaction, participant);
}
