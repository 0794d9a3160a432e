// Finding and locking a participant. Their row is locked last, after ledger accounts, users and sign-ins.
import type { Selectable } from 'kysely';
import type { Queries } from '../database/dialect.ts';
import type { Tables } from '../database/tables.ts';

export type ParticipantRow = Selectable<Tables['study_participants']>;
export type WhichParticipant = { id: number } | { user_id: number };

const selectParticipant = (queries: Queries, which: WhichParticipant) =>
  queries
    .selectFrom('study_participants')
    .selectAll()
    .where((eb) => eb.and(which));

export function findParticipant(
  queries: Queries,
  which: WhichParticipant,
): Promise<ParticipantRow | undefined> {
  return selectParticipant(queries, which).executeTakeFirst();
}

/** Gives nothing once they have withdrawn, and then nothing more may be recorded. */
export function lockParticipant(
  queries: Queries,
  which: WhichParticipant,
): Promise<ParticipantRow | undefined> {
  return selectParticipant(queries, which).forUpdate().executeTakeFirst();
}
