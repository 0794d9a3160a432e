// A study's data as one CSV file, or as a zip of all. Each piece takes one page to make, and is made when it is asked for.
import type { Actor } from '../../../actors/actor.ts';
import { inPages } from '../../../api/paging.ts';
import type { Database } from '../../../database/database.ts';
import type { Queries } from '../../../database/dialect.ts';
import { recordDownload } from '../../../organising/downloads/recording.ts';
import { checkWhole, getStudyRow, listArms } from '../../design/reading.ts';
import type { ArmSettings } from '../../design/schemas.ts';
import { isoTime } from '../cells.ts';
import type { Row } from '../columns.ts';
import { getOutline, type Outline, readParticipants } from '../reading.ts';
import { type RecordTable, ROW_MAKERS } from '../rows.ts';
import type { ExportTable } from '../schemas.ts';
import { codebookOf } from './codebook.ts';
import { toCsv } from './csv.ts';
import { dataPackageOf } from './data-package.ts';
import { toZip, type ZippedFile } from './zip.ts';

const CONSENTS_PER_PAGE = 20;

/** Adds the download to the staff log. Without a table, it gives the zip. */
export async function openExport(
  database: Database,
  actor: Actor,
  studyId: number,
  table?: ExportTable,
): Promise<AsyncIterable<string | Buffer>> {
  const { queries } = database;
  checkWhole(await getStudyRow(queries, studyId));
  const outline = await getOutline(queries, studyId);
  await recordDownload(database, actor, { action: 'study_exported', studyID: studyId });
  return table ? toCsv(table, readRows(queries, outline, table)) : toZip(listFiles(queries, outline));
}

async function* readRows<Name extends RecordTable>(
  queries: Queries,
  outline: Outline,
  table: Name,
): AsyncGenerator<Row<Name>[]> {
  const { needs, rowsOf } = ROW_MAKERS[table];
  for await (const page of readParticipants(queries, outline, needs))
    yield page.flatMap((recorded) => rowsOf(recorded, outline));
}

/** `participants` comes first. Whoever withdraws meanwhile then lacks later rows, and no row lacks its participant. */
async function* listFiles(queries: Queries, outline: Outline): AsyncGenerator<ZippedFile> {
  const created = isoTime(Date.now());
  const sizes = new Map<string, number>();
  async function* countedParticipants(): AsyncGenerator<Row<'participants'>[]> {
    for await (const rows of readRows(queries, outline, 'participants')) {
      for (const { arm } of rows) sizes.set(arm, (sizes.get(arm) ?? 0) + 1);
      yield rows;
    }
  }
  yield { name: 'participants.csv', pieces: toCsv('participants', countedParticipants()) };
  yield { name: 'arms.csv', pieces: toCsv('arms', [await readArms(queries, outline.studyId, sizes)]) };
  yield { name: 'consents.csv', pieces: toCsv('consents', readConsents(queries, outline.studyId)) };
  for (const table of ['ceremonies', 'actions', 'tasks', 'cues'] as const)
    yield { name: `${table}.csv`, pieces: toCsv(table, readRows(queries, outline, table)) };
  yield { name: 'codebook.md', pieces: [codebookOf(outline, created)] };
  yield {
    name: 'datapackage.json',
    pieces: [`${JSON.stringify(dataPackageOf(outline, created), null, 2)}\n`],
  };
}

async function readArms(
  queries: Queries,
  studyId: number,
  sizes: Map<string, number>,
): Promise<Row<'arms'>[]> {
  return (await listArms(queries, [studyId])).map((arm) => {
    const settings: ArmSettings = JSON.parse(arm.settings);
    return {
      arm: arm.name,
      weight: arm.weight,
      participants: sizes.get(arm.name) ?? 0,
      withdrawn: arm.withdrawn_count,
      autofill: settings.autofill ?? null,
      authenticatorAttachment: settings.authenticatorAttachment ?? null,
      hints: settings.hints?.join(' ') ?? null,
      residentKey: settings.residentKey ?? null,
      userVerification: settings.userVerification ?? null,
      unsignedDailyLimit: settings.unsignedDailyLimit ?? null,
      recoveryPrompt: settings.recoveryPrompt ?? null,
      explanation: settings.explanation ?? null,
    };
  });
}

async function* readConsents(queries: Queries, studyId: number): AsyncGenerator<Row<'consents'>[]> {
  const consents = queries
    .selectFrom('study_consents')
    .selectAll()
    .where('study_id', '=', studyId)
    .orderBy('id')
    .limit(CONSENTS_PER_PAGE);
  for await (const { version, created_at, text } of inPages((afterId) =>
    consents.where('id', '>', afterId).execute(),
  ))
    yield [{ consentVersion: version, createdAt: isoTime(created_at * 1000), text }];
}
