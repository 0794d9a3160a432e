// Fills a study with participants in bulk, for tests and benchmarks that need more than HTTP can bring in time.
import { randomBytes } from 'node:crypto';
import { chunksOf } from '../../src/base/lists.ts';
import { nowSeconds } from '../../src/base/time.ts';
import type { Database } from '../../src/database/database.ts';
import { getStudyRow, listArms } from '../../src/studies/design/reading.ts';

const PARTICIPANTS_PER_COMMIT = 1000;

/** How many rows each participant gets. Every second prompt has a verdict, and every task is done. */
export interface RecordCounts {
  prompts: number;
  actions: number;
}

export async function storeParticipants(
  database: Database,
  studyId: number,
  count: number,
  { prompts, actions }: RecordCounts = { prompts: 0, actions: 0 },
): Promise<void> {
  const now = nowSeconds();
  const arms = await listArms(database.queries, [studyId]);
  const taskCount = JSON.parse((await getStudyRow(database.queries, studyId)).tasks).length;
  for (const numbers of chunksOf(upTo(count), PARTICIPANTS_PER_COMMIT))
    await database.longTransaction(async ({ queries, insertRows }) => {
      await insertRows(
        'study_participants',
        numbers.map((number) => ({
          study_id: studyId,
          arm_id: Number(arms[number % arms.length]?.id),
          pseudonym: `P${randomBytes(6).toString('hex')}`,
          consent_version: 1,
          consented_at: now,
          signed_up_at: now + (number % 90),
          completed_at: now + 600,
        })),
      );
      const stored = await queries
        .selectFrom('study_participants')
        .select('id')
        .where('study_id', '=', studyId)
        .orderBy('id', 'desc')
        .limit(numbers.length)
        .execute();
      const forEach = <Row>(rows: number, rowOf: (participant_id: number, place: number) => Row): Row[] =>
        stored.flatMap(({ id }) => upTo(rows).map((place) => rowOf(id, place)));
      const reported = forEach(prompts, (participant_id, place) => promptOf(participant_id, place, now));
      await insertRows('study_prompts', reported);
      await insertRows(
        'study_verdicts',
        reported.filter(({ outcome }) => outcome === 'success').map(verdictOf),
      );
      await insertRows(
        'study_actions',
        forEach(actions, (participant_id, place) => ({
          participant_id,
          action: 'pay',
          created_at: now + place,
          amount: 100 + place,
          is_signed: place % 2,
          with_confederate: 0,
        })),
      );
      await insertRows(
        'study_ticks',
        forEach(taskCount, (participant_id, place) => ({
          participant_id,
          task: place + 1,
          done_at: now + 100 * place,
          seconds_taken: participant_id % 100,
        })),
      );
      await queries
        .updateTable('studies')
        .set((eb) => ({ joined_count: eb('joined_count', '+', numbers.length) }))
        .where('id', '=', studyId)
        .execute();
    });
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, place) => place);

/** Half of the participants have a client that sends no challenge. */
function promptOf(participant_id: number, place: number, now: number) {
  const shown_at_ms = (now + 60 * place) * 1000 + participant_id;
  const duration_ms = 1000 + randomBytes(2).readUInt16BE() / 8;
  return {
    participant_id,
    challenge_hash: participant_id % 2 ? randomBytes(16) : null,
    ceremony: place < 2 ? 'sign_up' : 'sign_in',
    method: 'button',
    outcome: place % 2 ? 'success' : 'cancelled',
    shown_at_ms,
    duration_ms: Math.round(duration_ms),
    reported_at_ms: shown_at_ms + Math.round(duration_ms),
    device: 'Chrome on Android',
    capabilities: '{"webauthn":true,"conditionalGet":true}',
  };
}

function verdictOf({
  participant_id,
  challenge_hash,
  ceremony,
  reported_at_ms,
  duration_ms,
  device,
}: ReturnType<typeof promptOf>) {
  return {
    participant_id,
    challenge_hash,
    ceremony,
    attachment: 'platform',
    is_synced: 1,
    is_user_verified: 1,
    answered_at_ms: reported_at_ms + 40,
    duration_ms: duration_ms + 80,
    provider: 'Google Password Manager',
    device,
  };
}
