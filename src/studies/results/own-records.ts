import type { Queries } from '../../database/dialect.ts';
import type { ParticipantRow } from '../participants.ts';
import { getOutline, readOne } from './reading.ts';
import { actionRows, participantRow, promptRows, taskRows } from './rows.ts';
import type { ParticipantRecords } from './schemas.ts';

/** All that is recorded of one participant, but for the columns that would give the experiment away. */
export async function readOwnRecords(
  queries: Queries,
  participant: ParticipantRow,
): Promise<ParticipantRecords> {
  const outline = await getOutline(queries, participant.study_id);
  const recorded = await readOne(queries, participant, ['prompts', 'verdicts', 'actions', 'ticks']);
  const { arm, ...own } = participantRow(recorded, outline);
  return {
    participant: own,
    externalID: participant.external_id?.toString() ?? null,
    ceremonies: promptRows(recorded, outline).map(({ arm, ...row }) => row),
    actions: actionRows(recorded, outline).map(({ arm, withConfederate, ...row }) => row),
    tasks: taskRows(recorded, outline).map(({ arm, ...row }) => row),
  };
}
