import type { Log } from '../../base/log.ts';
import type { Database } from '../../database/database.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import type { CommandQueue } from '../../payments/commands/queue.ts';
import { DueRunner, type DueWork } from '../../schedules/due-runner.ts';
import { endCues, findWaiting } from './cue-ends.ts';
import { findCast } from './cues.ts';
import { planDeed } from './deeds.ts';

const selectDue = prepared((queries, now: Slot<number>, limit: Slot<number>) =>
  queries
    .selectFrom('study_cues')
    .innerJoin('study_participants', 'study_participants.id', 'participant_id')
    .select(['study_cues.id', 'deed', 'step', 'confederate_id', 'transaction_id', 'study_id', 'user_id'])
    .where('due_at', '<=', now)
    .orderBy('due_at')
    .orderBy('study_cues.id')
    .limit(limit),
);

/** What these refusals mean here. A participant who blocks is hidden, and one who is deleted has no cues. */
const CAUSES: Record<string, string> = {
  not_signed_in: 'confederate_deleted',
  user_not_found: 'user_blocked',
};

type CueRow = Awaited<ReturnType<typeof selectDue>>[number];

/** Does what confederates are due to do. */
export function cueRunner(database: Database, commands: CommandQueue, log: Log): DueRunner<CueRow> {
  const { queries } = database;
  const work: DueWork<CueRow> = {
    readDue: (now, limit) => selectDue(queries, now, limit),
    // A participant's next cue waits for this one's commit, so that a comment can be on the payment before it.
    takeIndependent: (cues) =>
      cues.filter((cue, place) => cues.findIndex(({ user_id }) => user_id === cue.user_id) === place),
    async plan({ study_id, user_id, step, ...cue }) {
      const cast = step === null ? [] : await findCast(queries, study_id);
      const steps = cast.find(({ userId }) => userId === cue.confederate_id)?.steps;
      return planDeed(database, { ...cue, userId: Number(user_id) }, steps?.[Number(step) - 1]);
    },
    endRefused: ({ id }, { code }) => database.retrying(() => endCues(queries, [id], CAUSES[code] ?? code)),
    isWaiting: async ({ id }) => (await findWaiting(queries, [id])).has(id),
    logFailure: ({ id }, err) => log.error({ err, cueID: id }, "could not do a confederate's step"),
  };
  return new DueRunner(work, commands);
}
