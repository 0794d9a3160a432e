import type { Selectable } from 'kysely';
import { ApiError } from '../../api/errors.ts';
import { rowsToRead } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { STUDY_PAGE_SIZE, type Study, type StudyPage, type StudyPaging } from './schemas.ts';

export type StudyRow = Selectable<Tables['studies']>;

export const unknownStudy = (field?: string): ApiError =>
  new ApiError(404, 'study_not_found', 'There is no such study.', field);

const selectStudy = (queries: Queries, id: number) =>
  queries.selectFrom('studies').selectAll().where('id', '=', id);

export function getStudyRow(queries: Queries, id: number): Promise<StudyRow> {
  return selectStudy(queries, id).executeTakeFirstOrThrow(() => unknownStudy());
}

/** A study that has lost some of its participants to a deletion must never pass for the whole. */
export function checkWhole(study: StudyRow): StudyRow {
  if (!study.is_being_deleted) return study;
  const message = 'This study has been partly deleted. If that was interrupted, delete it again.';
  throw new ApiError(409, 'study_being_deleted', message);
}

/** Joining and every change of the design hold this lock. It comes after ledger accounts, and before participants. */
export function lockStudy(queries: Queries, id: number): Promise<StudyRow> {
  return selectStudy(queries, id)
    .forUpdate()
    .executeTakeFirstOrThrow(() => unknownStudy());
}

export function listArms(queries: Queries, studyIds: readonly number[]) {
  return queries
    .selectFrom('study_arms')
    .selectAll()
    .where('study_id', 'in', studyIds)
    .orderBy('id')
    .execute();
}

/** The wording that each of these studies shows now. */
export function listConsents(queries: Queries, studyIds: readonly number[]) {
  return queries
    .selectFrom('study_consents as shown')
    .select(['study_id', 'version', 'text'])
    .where('study_id', 'in', studyIds)
    .where('version', '=', (eb) =>
      eb
        .selectFrom('study_consents')
        .select(({ fn }) => fn.max('version').as('newest'))
        .whereRef('study_consents.study_id', '=', 'shown.study_id'),
    )
    .execute();
}

/** @param origin The site's web address, if it has one. */
export async function getStudy(queries: Queries, origin: string | undefined, id: number): Promise<Study> {
  const [study] = await toStudies(queries, origin, [await getStudyRow(queries, id)]);
  if (!study) throw unknownStudy();
  return study;
}

export async function listStudies(
  queries: Queries,
  origin: string | undefined,
  { limit, lastStudyID }: StudyPaging,
): Promise<StudyPage> {
  const rows = await queries
    .selectFrom('studies')
    .selectAll()
    .where('id', '<', lastStudyID ?? Number.MAX_SAFE_INTEGER)
    .orderBy('id', 'desc')
    .limit(rowsToRead(limit, STUDY_PAGE_SIZE))
    .execute();
  return {
    studies: await toStudies(queries, origin, rows),
    pagination: { lastStudyID: rows.at(-1)?.id ?? null },
  };
}

async function toStudies(
  queries: Queries,
  origin: string | undefined,
  rows: readonly StudyRow[],
): Promise<Study[]> {
  if (rows.length === 0) return [];
  const ids = rows.map(({ id }) => id);
  const arms = await listArms(queries, ids);
  const consents = await listConsents(queries, ids);
  return rows.flatMap((row) => {
    const consent = consents.find(({ study_id }) => study_id === row.id);
    // It has been deleted since its row was read.
    if (!consent) return [];
    const code = row.code.toString();
    return {
      id: row.id,
      code,
      link: `${origin ?? ''}/app/study/${code}`,
      name: row.name,
      open: row.is_open === 1,
      consent: consent.text,
      consentVersion: consent.version,
      arms: arms
        .filter(({ study_id }) => study_id === row.id)
        .map(({ name, weight, settings }) => ({ name, weight, settings: JSON.parse(settings) })),
      seed: row.seed,
      capacity: row.capacity,
      joinedCount: row.joined_count,
      tasks: JSON.parse(row.tasks),
      confederates: JSON.parse(row.confederates),
      surveyURL: row.survey_url,
      debriefing: row.debriefing,
      completionCode: row.completion_code,
      dateCreated: row.created_at,
      dateKeyDestroyed: row.key_destroyed_at,
    };
  });
}
