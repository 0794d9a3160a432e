// What the tables of prompts, verdicts and actions have in common.
import { createHash } from 'node:crypto';
import type { Queries } from '../../database/dialect.ts';
import { STUDY_LIMITS } from '../terms.ts';

const CHALLENGE_HASH_BYTES = 16;

/** Pairs a prompt with its verdict. */
export const hashOfChallenge = (challenge: string): Buffer =>
  createHash('sha256').update(challenge).digest().subarray(0, CHALLENGE_HASH_BYTES);

/** Gives a function that takes up the room for one more row of a participant's, and says whether there was any. */
export async function roomIn(
  queries: Queries,
  table: 'study_verdicts' | 'study_actions',
  participantIds: readonly number[],
): Promise<(participantId: number) => boolean> {
  const rows = await queries
    .selectFrom(table)
    .select(({ fn }) => ['participant_id', fn.countAll<number>().as('count')])
    .where('participant_id', 'in', participantIds)
    .groupBy('participant_id')
    .execute();
  const counts = new Map(rows.map(({ participant_id, count }) => [participant_id, Number(count)]));
  return (participantId) => {
    const count = (counts.get(participantId) ?? 0) + 1;
    counts.set(participantId, count);
    return count <= STUDY_LIMITS.rowsPerParticipant;
  };
}
