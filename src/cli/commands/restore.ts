import { createReadStream } from 'node:fs';
import { tmpdir } from 'node:os';
import { decodeBackup } from '../../backup/decode.ts';
import { checkUnused, restoreBackup } from '../../backup/restore.ts';
import { UsageError } from '../command-error.ts';
import { checkBeforeMigrating, databaseUrlOf, withDatabase } from '../database.ts';
import { formatTime, type Output } from '../output.ts';
import { withProgress } from '../progress.ts';
import type { Environment } from '../settings/variables.ts';
import { keepUntilExit, removeLeftovers } from '../temporary-files.ts';
import { describe, readFileArguments, STANDARD_STREAM, withBackupErrors } from './backup.ts';

export async function restore(env: Environment, args: string[], output: Output): Promise<void> {
  const { path, replace } = readFileArguments('restore', args);
  if (path === STANDARD_STREAM && process.stdin.isTTY)
    throw new UsageError('"restore -" reads standard input, so pipe a backup into it.');
  const url = databaseUrlOf(env);
  removeLeftovers([tmpdir()], output);
  const bytes = path === STANDARD_STREAM ? process.stdin : createReadStream(path);
  const summary = await withBackupErrors('The backup cannot be read', async () => {
    // The file is opened before the database, so that naming a wrong file creates no database.
    const contents = await decodeBackup(bytes);
    if (!replace) await checkBeforeMigrating(url, checkUnused);
    await withDatabase(url, {}, (database) =>
      withProgress((progress) =>
        restoreBackup(database, contents, { replace, progress, onScratch: keepUntilExit }),
      ),
    );
    return contents.summary;
  }).finally(() => bytes.destroy());
  output.result(summary, `Restored ${describe(summary)}, as of ${formatTime(summary.dateCreated)}.`);
  output.remark('Restart any server that uses this database. "tessera audit" checks the books.');
}
