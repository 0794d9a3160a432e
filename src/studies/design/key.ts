// The key leads from pseudonyms to the ids of a recruiting platform. It is in no export.
import type { Readable } from 'node:stream';
import type { Actor } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import type { Throttle } from '../../api/heavy-reads.ts';
import { eachPage } from '../../api/paging.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { recordDownload } from '../../organising/downloads/recording.ts';
import { changeAsStaff } from '../../organising/staff-change.ts';
import { asTextCell } from '../../payments/statement/cells.ts';
import { streamCsv } from '../../payments/statement/csv.ts';
import { checkWhole, getStudy, getStudyRow, lockStudy } from './reading.ts';
import type { Study } from './schemas.ts';

const COLUMNS = ['participant', 'externalID', 'completionCode'];
const LINES_PER_STEP = 500;

export const keyDestroyed = (field?: string): ApiError =>
  new ApiError(409, 'key_destroyed', "This study's key has been destroyed, which closed it for good.", field);

/** An ordinary id stays as it is, also if it looks like a number, so that it matches the platform's list. */
const asIdCell = (text = ''): string => (/^[a-z\d][\w.@-]*$/i.test(text) ? text : asTextCell(text));

async function checkKeyIsWhole(queries: Queries, studyId: number): Promise<void> {
  if (checkWhole(await getStudyRow(queries, studyId)).key_destroyed_at !== null) throw keyDestroyed();
}

export async function openKey(
  database: Database,
  actor: Actor,
  id: number,
  throttle: Throttle,
): Promise<Readable> {
  await checkKeyIsWhole(database.queries, id);
  await recordDownload(database, actor, { action: 'study_key_downloaded', studyID: id });
  return streamCsv(COLUMNS, readLines(database.queries, id), 'comma', throttle);
}

async function* readLines(queries: Queries, studyId: number): AsyncGenerator<unknown[][]> {
  const participants = queries
    .selectFrom('study_participants')
    .select(['id', 'pseudonym', 'external_id', 'completion_code'])
    .where('study_id', '=', studyId)
    .orderBy('id')
    .limit(LINES_PER_STEP);
  for await (const page of eachPage((afterId) => participants.where('id', '>', afterId).execute()))
    yield page.map(({ pseudonym, external_id, completion_code }) => [
      pseudonym,
      asIdCell(external_id?.toString()),
      asIdCell(completion_code ?? ''),
    ]);
  // It may have been destroyed or deleted since the download began.
  await checkKeyIsWhole(queries, studyId);
}

/** It also closes the study, since someone who came back could no longer be told from a newcomer. */
export function destroyKey(
  database: Database,
  actor: Actor,
  origin: string | undefined,
  id: number,
): Promise<Study> {
  return changeAsStaff(
    database,
    actor,
    { permission: 'organise' },
    async ({ transaction: { queries }, log }) => {
      if ((await lockStudy(queries, id)).key_destroyed_at === null) {
        await queries
          .updateTable('study_participants')
          .set({ external_id: null })
          .where('study_id', '=', id)
          .where('external_id', 'is not', null)
          .execute();
        await queries
          .updateTable('studies')
          .set({ is_open: 0, key_destroyed_at: nowSeconds() })
          .where('id', '=', id)
          .execute();
        log({ action: 'study_key_destroyed', studyID: id });
      }
      return getStudy(queries, origin, id);
    },
  );
}
