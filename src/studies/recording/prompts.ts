// Records what participants' clients report of their prompts.
import type { Insertable } from 'kysely';
import { ApiError, TooManyTries } from '../../api/errors.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { notParticipant } from '../joining/clients.ts';
import { lockParticipant } from '../participants.ts';
import { RECORDED_CAPABILITIES, STUDY_LIMITS } from '../terms.ts';
import { hashOfChallenge } from './rows.ts';
import type { PromptEvent } from './schemas.ts';

const MINUTE_MS = 60_000;

type Prompt = Insertable<Tables['study_prompts']> & { challenge_hash: Buffer | null };
type Ending = Pick<Prompt, 'outcome' | 'duration_ms'>;

/** Stores all of the events or none. The participant's lock keeps the limits exact across servers. */
export function recordPrompts(
  database: Database,
  participantId: number,
  device: string | null,
  events: readonly PromptEvent[],
): Promise<void> {
  const nowMs = Date.now();
  const prompts = withoutRepeats(
    events.map((event) => ({ participant_id: participantId, device, ...toColumns(event, nowMs) })),
  );
  return database.sharingACommit(async ({ queries, insertRows }) => {
    if (!(await lockParticipant(queries, { id: participantId }))) throw notParticipant();
    const stored = await findStored(queries, participantId, prompts);
    const added: Prompt[] = [];
    for (const prompt of prompts) {
      const earlier = stored.find((row) => isSamePrompt(row, prompt));
      if (!earlier) added.push(prompt);
      else if (replaces(prompt, earlier))
        await queries.updateTable('study_prompts').set(prompt).where('id', '=', earlier.id).execute();
    }
    if (added.length === 0) return;
    await checkLimits(queries, participantId, added.length, nowMs);
    await insertRows('study_prompts', added);
  });
}

/** For a prompt that a participant's client has reported, and with which someone else has then signed in. */
export function forgetPrompt(database: Database, participantId: number, challenge: string): Promise<void> {
  return database.transaction(async ({ queries }) => {
    await lockParticipant(queries, { id: participantId });
    await queries
      .deleteFrom('study_prompts')
      .where('participant_id', '=', participantId)
      .where('challenge_hash', '=', hashOfChallenge(challenge))
      .execute();
  });
}

function toColumns(event: PromptEvent, nowMs: number) {
  const { ceremony, method, outcome, durationMs, ageMs = 0, challenge, errorName, capabilities } = event;
  const duration_ms = durationMs === undefined ? null : Math.round(durationMs);
  return {
    challenge_hash: challenge ? hashOfChallenge(challenge) : null,
    ceremony,
    method,
    outcome,
    error_name: errorName ?? null,
    shown_at_ms: nowMs - Math.round(ageMs) - (duration_ms ?? 0),
    duration_ms,
    reported_at_ms: nowMs,
    // The list leaves out any other member, which could hold anything.
    capabilities: capabilities ? JSON.stringify(capabilities, [...RECORDED_CAPABILITIES]) : null,
  };
}

function isSamePrompt(left: Pick<Prompt, 'challenge_hash'>, right: Pick<Prompt, 'challenge_hash'>): boolean {
  return left.challenge_hash !== null && right.challenge_hash?.equals(left.challenge_hash) === true;
}

/** Calls can overtake each other, so of two reports that a prompt was abandoned, the one with the longer duration stands. */
function replaces(later: Ending, earlier: Ending): boolean {
  if (earlier.outcome !== 'abandoned') return false;
  return later.outcome !== 'abandoned' || (later.duration_ms ?? -1) > (earlier.duration_ms ?? -1);
}

function withoutRepeats(prompts: Prompt[]): Prompt[] {
  const kept: Prompt[] = [];
  for (const prompt of prompts) {
    const earlier = kept.find((other) => isSamePrompt(other, prompt));
    if (!earlier) kept.push(prompt);
    else if (replaces(prompt, earlier)) Object.assign(earlier, prompt);
  }
  return kept;
}

async function findStored(queries: Queries, participantId: number, prompts: Prompt[]) {
  const hashes = prompts.flatMap(({ challenge_hash }) => (challenge_hash ? [challenge_hash] : []));
  if (hashes.length === 0) return [];
  return queries
    .selectFrom('study_prompts')
    .select(['id', 'challenge_hash', 'outcome', 'duration_ms'])
    .where('participant_id', '=', participantId)
    .where('challenge_hash', 'in', hashes)
    .execute();
}

async function checkLimits(
  queries: Queries,
  participantId: number,
  adding: number,
  nowMs: number,
): Promise<void> {
  const { rowsPerParticipant, eventsPerMinute } = STUDY_LIMITS;
  const counts = await queries
    .selectFrom('study_prompts')
    .select((eb) => {
      // The upper bound keeps a clock that has gone back from holding up all further events.
      const isRecent = eb.between('reported_at_ms', nowMs - MINUTE_MS + 1, nowMs + MINUTE_MS);
      return [
        eb.fn.countAll().as('stored'),
        eb.fn.count(eb.case().when(isRecent).then(eb.ref('id')).end()).as('recent'),
      ];
    })
    .where('participant_id', '=', participantId)
    .executeTakeFirstOrThrow();
  if (Number(counts.stored) + adding > rowsPerParticipant)
    throw new ApiError(
      409,
      'too_many_events',
      `A study keeps at most ${rowsPerParticipant} prompts of each participant.`,
      'events',
    );
  if (Number(counts.recent) + adding > eventsPerMinute)
    throw new TooManyTries(
      'rate_limited',
      `More than ${eventsPerMinute} prompts in a minute. Try again in a minute.`,
      60,
    );
}
