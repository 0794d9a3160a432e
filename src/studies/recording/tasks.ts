// Ticks participants' tasks, and completes those who have done them all. Call these with the participants' locks.
import { newCode } from '../../accounts/recovery/codes.ts';
import { distinctValues } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { cueConfederates } from '../confederates/cues.ts';
import type { Task } from '../design/schemas.ts';
import type { ParticipantRow } from '../participants.ts';
import { type StudyAction, type Tick, ticksFor } from './task-rules.ts';

const COMPLETION_CODE_GROUPS = 2;

interface Checklist {
  tasks: Task[];
  /** The same for everyone, if the study has one. */
  completionCode: string | null;
}

async function readChecklists(queries: Queries, studyIds: number[]): Promise<Map<number, Checklist>> {
  const studies = await queries
    .selectFrom('studies')
    .select(['id', 'tasks', 'completion_code'])
    .where('id', 'in', studyIds)
    .execute();
  return new Map(
    studies.map(({ id, tasks, completion_code }) => [
      id,
      { tasks: JSON.parse(tasks), completionCode: completion_code },
    ]),
  );
}

async function complete(queries: Queries, participantId: number, { completionCode }: Checklist, now: number) {
  await queries
    .updateTable('study_participants')
    .set({ completed_at: now, completion_code: completionCode ?? newCode(COMPLETION_CODE_GROUPS) })
    .where('id', '=', participantId)
    .execute();
}

/** For a participant who has just signed up. */
export async function completeIfNoTasks(
  queries: Queries,
  { id, study_id }: ParticipantRow,
  now: number,
): Promise<void> {
  const checklist = (await readChecklists(queries, [study_id])).get(study_id);
  if (checklist?.tasks.length === 0) await complete(queries, id, checklist, now);
}

export async function tickTasks(
  transaction: DatabaseTransaction,
  actions: readonly { participant: ParticipantRow; action: StudyAction; isSigned?: boolean }[],
  now: number,
): Promise<void> {
  const { queries } = transaction;
  const unfinished = distinctValues(actions, ['participant']).filter(
    ({ completed_at }) => completed_at === null,
  );
  if (unfinished.length === 0) return;
  const checklists = await readChecklists(queries, distinctValues(unfinished, ['study_id']));
  const stored = await queries
    .selectFrom('study_ticks')
    .selectAll()
    .where('participant_id', 'in', distinctValues(unfinished, ['id']))
    .execute();
  for (const participant of unfinished) {
    const { id, study_id, signed_up_at: signedUpAt } = participant;
    const checklist = checklists.get(study_id);
    if (!checklist || signedUpAt === null) continue;
    const { tasks } = checklist;
    const earlier = stored.filter(({ participant_id }) => participant_id === id);
    const added: Tick[] = [];
    for (const action of actions.filter((any) => any.participant === participant))
      added.push(...ticksFor({ tasks, signedUpAt, ticks: [...earlier, ...added] }, action, now));
    await transaction.insertRows(
      'study_ticks',
      added.map((tick) => ({ participant_id: id, ...tick })),
    );
    for (const { task } of added) await cueConfederates(transaction, participant, { kind: 'task', task });
    if (earlier.length + added.length === tasks.length) await complete(queries, id, checklist, now);
  }
}
