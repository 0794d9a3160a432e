// What a participant is shown of their part in a study. The name of their arm is never among it.
import type { Queries } from '../../database/dialect.ts';
import type { Task } from '../design/schemas.ts';
import type { ParticipantRow } from '../participants.ts';
import { surveyLinkOf } from '../terms.ts';
import { notParticipant } from './clients.ts';
import type { JoinedStudy, Participation, TaskState } from './schemas.ts';

export async function describeJoined(queries: Queries, participant: ParticipantRow): Promise<JoinedStudy> {
  const { settings } = await queries
    .selectFrom('study_arms')
    .select('settings')
    .where('id', '=', participant.arm_id)
    .executeTakeFirstOrThrow(notParticipant);
  return {
    participant: participant.pseudonym,
    settings: JSON.parse(settings),
    hasAccount: participant.user_id !== null,
  };
}

/** @param isSignedIn A recruiting id is enough to get the cookie, so what an account has done needs its sign-in. */
export async function describeParticipation(
  queries: Queries,
  participant: ParticipantRow,
  isSignedIn: boolean,
): Promise<Participation> {
  const { pseudonym, consent_version: version, completed_at, completion_code } = participant;
  const study = await queries
    .selectFrom('studies')
    .innerJoin('study_consents', 'study_id', 'studies.id')
    .select(['name', 'tasks', 'survey_url', 'debriefing', 'text'])
    .where('studies.id', '=', participant.study_id)
    .where('version', '=', version)
    .executeTakeFirstOrThrow(notParticipant);
  const shown = {
    ...(await describeJoined(queries, participant)),
    studyName: study.name,
    consent: { text: study.text, version, date: participant.consented_at },
  };
  if (shown.hasAccount && !isSignedIn) return { ...shown, tasks: [] };
  const tasks = await describeTasks(queries, participant, JSON.parse(study.tasks));
  if (completed_at === null) return { ...shown, tasks };
  const ending = {
    date: completed_at,
    completionCode: completion_code ?? '',
    surveyURL: study.survey_url && surveyLinkOf(study.survey_url, pseudonym),
    debriefing: study.debriefing,
  };
  return { ...shown, tasks, ending };
}

async function describeTasks(
  queries: Queries,
  { id, signed_up_at }: ParticipantRow,
  tasks: Task[],
): Promise<TaskState[]> {
  const ticks = await queries
    .selectFrom('study_ticks')
    .select(['task', 'done_at'])
    .where('participant_id', '=', id)
    .execute();
  return tasks.map((task, place) => ({
    number: place + 1,
    ...task,
    dateAvailable: signed_up_at === null ? null : signed_up_at + (task.afterSeconds ?? 0),
    dateDone: ticks.find((tick) => tick.task === place + 1)?.done_at ?? null,
  }));
}
