// Reads what a study has recorded, a page of participants at a time.
import type { Selectable } from 'kysely';
import { eachPage } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { checkWhole, getStudyRow, listArms } from '../design/reading.ts';
import type { Task } from '../design/schemas.ts';
import type { ParticipantRow } from '../participants.ts';

const PARTICIPANTS_PER_PAGE = 100;
/** A few participants can have thousands of rows each. A page that has this many of one kind is split. */
const ROWS_PER_PAGE = 5000;

const TABLE_OF = {
  prompts: 'study_prompts',
  verdicts: 'study_verdicts',
  actions: 'study_actions',
  ticks: 'study_ticks',
  cues: 'study_cues',
} as const;

export type RecordKind = keyof typeof TABLE_OF;

/** A participant with their records, the oldest first. The kinds that were not asked for are empty. */
export type Recorded = { participant: ParticipantRow } & {
  [Kind in RecordKind]: Selectable<Tables[(typeof TABLE_OF)[Kind]]>[];
};

/** What the results need of a study's design, and who had joined when it was read. */
export interface Outline {
  studyId: number;
  name: string;
  tasks: readonly Task[];
  armNames: ReadonlyMap<number, string>;
  confederateIds: readonly number[];
  lastParticipantId: number;
}

export async function getOutline(queries: Queries, studyId: number): Promise<Outline> {
  // This is read first, because the design can change until someone has joined.
  const last = await queries
    .selectFrom('study_participants')
    .select('id')
    .where('study_id', '=', studyId)
    .orderBy('id', 'desc')
    .limit(1)
    .executeTakeFirst();
  const { name, tasks } = await getStudyRow(queries, studyId);
  const arms = await listArms(queries, [studyId]);
  const confederates = await queries
    .selectFrom('study_confederates')
    .select('user_id')
    .where('study_id', '=', studyId)
    .orderBy('place')
    .execute();
  return {
    studyId,
    name,
    tasks: JSON.parse(tasks),
    armNames: new Map(arms.map(({ id, name }) => [id, name])),
    confederateIds: confederates.map(({ user_id }) => user_id),
    lastParticipantId: last?.id ?? 0,
  };
}

/** In the order of joining. Whoever joined after the outline was read is left out, so that several walks agree. */
export async function* readParticipants(
  queries: Queries,
  { studyId, lastParticipantId }: Outline,
  kinds: readonly RecordKind[],
): AsyncGenerator<Recorded[]> {
  const participants = queries
    .selectFrom('study_participants')
    .selectAll()
    .where('study_id', '=', studyId)
    .where('id', '<=', lastParticipantId)
    .orderBy('id')
    .limit(PARTICIPANTS_PER_PAGE);
  for await (const page of eachPage((afterId) => participants.where('id', '>', afterId).execute()))
    yield* readRecords(queries, page, kinds);
  // A deletion may have begun, or ended, since the first page.
  checkWhole(await getStudyRow(queries, studyId));
}

export async function readOne(
  queries: Queries,
  participant: ParticipantRow,
  kinds: readonly RecordKind[],
): Promise<Recorded> {
  return (await readIfFew(queries, [participant], kinds))?.[0] as Recorded;
}

async function* readRecords(
  queries: Queries,
  participants: readonly ParticipantRow[],
  kinds: readonly RecordKind[],
): AsyncGenerator<Recorded[]> {
  const page = await readIfFew(queries, participants, kinds);
  if (page) return yield page;
  const half = Math.ceil(participants.length / 2);
  yield* readRecords(queries, participants.slice(0, half), kinds);
  yield* readRecords(queries, participants.slice(half), kinds);
}

/** Gives nothing if several participants have too many rows between them. One participant's rows have their own limit. */
async function readIfFew(
  queries: Queries,
  participants: readonly ParticipantRow[],
  kinds: readonly RecordKind[],
): Promise<Recorded[] | undefined> {
  const page = new Map<number, Recorded>(
    participants.map((participant) => [
      participant.id,
      { participant, prompts: [], verdicts: [], actions: [], ticks: [], cues: [] },
    ]),
  );
  const canSplit = participants.length > 1;
  for (const kind of kinds) {
    const rows = await queries
      .selectFrom(TABLE_OF[kind])
      .selectAll()
      .where('participant_id', 'in', [...page.keys()])
      .orderBy('participant_id')
      .orderBy(kind === 'ticks' ? 'task' : 'id')
      .$if(canSplit, (all) => all.limit(ROWS_PER_PAGE))
      .execute();
    if (canSplit && rows.length === ROWS_PER_PAGE) return undefined;
    for (const row of rows) (page.get(row.participant_id)?.[kind] as unknown[] | undefined)?.push(row);
  }
  return [...page.values()];
}
