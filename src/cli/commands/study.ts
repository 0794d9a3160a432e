import { lstatSync } from 'node:fs';
import { dirname } from 'node:path';
import { OPERATOR } from '../../actors/actor.ts';
import { printable } from '../../base/printable.ts';
import { wholeNumber } from '../../base/settings.ts';
import { listStudies } from '../../studies/design/reading.ts';
import { openExport } from '../../studies/results/export/exporting.ts';
import { EXPORT_TABLES } from '../../studies/terms.ts';
import { readArguments, readOptions } from '../arguments.ts';
import { saveFile } from '../backup-file.ts';
import { CommandError, UsageError } from '../command-error.ts';
import { withCurrentDatabase } from '../database.ts';
import { type Output, printAll } from '../output.ts';
import type { Environment } from '../settings/variables.ts';
import { removeLeftovers } from '../temporary-files.ts';
import { STANDARD_STREAM, withBackupErrors } from './backup.ts';

export async function study(env: Environment, [action, ...args]: string[], output: Output): Promise<void> {
  if (action === 'list') return list(env, args, output);
  if (action === 'export') return exportStudy(env, args, output);
  throw new UsageError('After "study", write list or export.');
}

async function list(env: Environment, args: string[], output: Output): Promise<void> {
  readOptions(args, []);
  const studies = await withCurrentDatabase(env, async ({ queries }) => {
    const all = [];
    for (let lastStudyID: number | undefined; ; lastStudyID = all.at(-1)?.id) {
      const page = await listStudies(queries, undefined, { lastStudyID });
      if (page.studies.length === 0) return all;
      for (const { id, name, open, joinedCount, dateCreated } of page.studies)
        all.push({ id, name, open, joinedCount, dateCreated });
    }
  });
  const line = (id: string, joined: string, status: string, name: string): string =>
    [id.padStart(6), joined.padStart(8), status.padEnd(6), name].join('  ');
  output.result(
    { studies },
    line('ID', 'JOINED', 'STATUS', 'NAME'),
    ...studies.map(({ id, joinedCount, open, name }) =>
      line(String(id), String(joinedCount), open ? 'open' : 'closed', printable(name)),
    ),
  );
}

async function exportStudy(env: Environment, args: string[], output: Output): Promise<void> {
  const { id, table, path } = readExportArguments(args);
  const isPiped = path === STANDARD_STREAM;
  if (isPiped && (output.isJson || (process.stdout.isTTY && !table)))
    throw new UsageError('"-" fills standard output, so pipe it somewhere and leave out --json.');
  await withBackupErrors('The export cannot be written', async () => {
    if (!isPiped) refuseExisting(path);
    removeLeftovers([dirname(path)], output);
    await withCurrentDatabase(env, async (database) => {
      const pieces = await openExport(database, OPERATOR, id, table);
      await (isPiped ? printAll(pieces) : saveFile(path, 'export', pieces, () => refuseExisting(path)));
    });
  });
  if (!isPiped) output.result({ file: path }, `Saved study ${id} to ${path}.`);
}

function readExportArguments(args: string[]) {
  const { options, operands } = readArguments(args, ['table']);
  const [typedId = '', path, extra] = operands;
  const id = wholeNumber(1, Number.MAX_SAFE_INTEGER).parse(typedId);
  if (id === undefined || path === '' || extra !== undefined)
    throw new UsageError('Write "tessera study export ID FILE". "tessera study list" shows the ids.');
  const table = EXPORT_TABLES.find((name) => name === options.table);
  if (options.table !== undefined && !table)
    throw new UsageError(
      `--table must be one of ${EXPORT_TABLES.join(', ')}, not ${JSON.stringify(options.table)}.`,
    );
  return { id, table, path: path ?? (table ? `study-${id}-${table}.csv` : `study-${id}.zip`) };
}

function refuseExisting(path: string): void {
  if (lstatSync(path, { throwIfNoEntry: false }))
    throw new CommandError(`${JSON.stringify(path)} exists. Name a new file.`);
}
