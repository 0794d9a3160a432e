// Erasing participants: when they withdraw, when their account is deleted, and with their study.
import { notSignedIn } from '../../accounts/refusals.ts';
import type { Actor } from '../../actors/actor.ts';
import { lockAndAuthorize } from '../../actors/authorization.ts';
import type { Database } from '../../database/database.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { freeAccounts } from '../conditions/binding.ts';
import { lockParticipant, type ParticipantRow } from '../participants.ts';
import { notParticipant } from './clients.ts';
import type { Withdrawal } from './schemas.ts';

const TABLES_OF_PARTICIPANTS = [
  'study_clients',
  'study_prompts',
  'study_verdicts',
  'study_actions',
  'study_ticks',
  'study_cues',
] as const;

/** First free their accounts, and then lock their rows, as the order of locks demands. */
export async function eraseParticipants(
  transaction: DatabaseTransaction,
  participants: readonly Pick<ParticipantRow, 'id'>[],
): Promise<void> {
  if (participants.length === 0) return;
  const { queries } = transaction;
  const ids = participants.map(({ id }) => id);
  for (const table of TABLES_OF_PARTICIPANTS)
    await queries.deleteFrom(table).where('participant_id', 'in', ids).execute();
  await queries.deleteFrom('study_participants').where('id', 'in', ids).execute();
}

/** As `eraseParticipants`, and leaves one count for the arm. */
export async function withdrawLocked(
  transaction: DatabaseTransaction,
  participant: ParticipantRow,
): Promise<void> {
  await eraseParticipants(transaction, [participant]);
  await transaction.queries
    .updateTable('study_arms')
    .set((eb) => ({ withdrawn_count: eb('withdrawn_count', '+', 1) }))
    .where('id', '=', participant.arm_id)
    .execute();
}

/** @param actor Absent if they are known only by their cookie, which is enough until they have an account. */
export function withdraw(database: Database, id: number, actor: Actor | undefined): Promise<Withdrawal> {
  return database.transaction(async (transaction) => {
    const { queries } = transaction;
    if (actor) {
      await freeAccounts(transaction, [actor.accountId]);
      await lockAndAuthorize(transaction, actor);
    }
    const participant = await lockParticipant(queries, { id });
    if (!participant) throw notParticipant();
    if (participant.user_id !== (actor?.accountId ?? null)) throw notSignedIn();
    await withdrawLocked(transaction, participant);
    const study = await queries
      .selectFrom('studies')
      .select('debriefing')
      .where('id', '=', participant.study_id)
      .executeTakeFirst();
    return { ok: true, debriefing: study?.debriefing ?? undefined };
  });
}
