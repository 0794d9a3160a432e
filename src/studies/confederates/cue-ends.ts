// A cue ends in the commit of its deed, and only if it is still waiting. So of two servers that try it, one does nothing.
import { ApiError } from '../../api/errors.ts';
import { byId } from '../../base/lists.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Batch, BatchPart } from '../../payments/commands/batch.ts';

interface WaitingCue {
  id: number;
  confederate_suspended_at: number | null;
  participant_suspended_at: number | null;
}

/** What this gives holds while the accounts of both are locked, since a withdrawal and a suspension lock them too. */
export async function findWaiting(
  queries: Queries,
  ids: readonly number[],
): Promise<Map<number, WaitingCue>> {
  const rows = await queries
    .selectFrom('study_cues')
    .innerJoin('study_participants', 'study_participants.id', 'participant_id')
    .innerJoin('users as participant', 'participant.id', 'study_participants.user_id')
    .innerJoin('users as confederate', 'confederate.id', 'confederate_id')
    .select([
      'study_cues.id',
      'confederate.suspended_at as confederate_suspended_at',
      'participant.suspended_at as participant_suspended_at',
    ])
    .where('study_cues.id', 'in', ids)
    .where('ended_at', 'is', null)
    .execute();
  return byId(rows);
}

/** @param cue From `findWaiting`. */
export function checkStillDue(cue: WaitingCue | undefined): void {
  if (!cue) throw new ApiError(409, 'cue_ended', 'This has been done, or its participant has withdrawn.');
  if (cue.confederate_suspended_at !== null || cue.participant_suspended_at !== null)
    throw new ApiError(403, 'account_suspended', 'One of the two accounts is suspended.');
}

/** A refusal never replaces another end. A deed does, since it has happened whatever another server has met meanwhile. */
export async function endCues(
  queries: Queries,
  ids: readonly number[],
  refusal: string | null = null,
): Promise<void> {
  await queries
    .updateTable('study_cues')
    .set({ due_at: null, ended_at: nowSeconds(), refusal })
    .where('id', 'in', ids)
    .$if(refusal !== null, (cues) => cues.where('ended_at', 'is', null))
    .execute();
}

/** The cues whose deeds are a batch's commands. */
export class CueEnds implements BatchPart {
  readonly #batch: Batch;
  readonly #wantedIds: number[] = [];
  readonly #endedIds: number[] = [];
  #waiting = new Map<number, WaitingCue>();

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed(id: number): void {
    this.#wantedIds.push(id);
  }

  async read(locking: Promise<void>): Promise<void> {
    await locking;
    this.#waiting = await findWaiting(this.#batch.transaction.queries, this.#wantedIds);
  }

  end(id: number): void {
    checkStillDue(this.#endedIds.includes(id) ? undefined : this.#waiting.get(id));
    this.#batch.undo.push(this.#endedIds, id);
  }

  async write(): Promise<void> {
    if (this.#endedIds.length > 0) await endCues(this.#batch.transaction.queries, this.#endedIds);
  }
}
