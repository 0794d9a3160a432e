import { tmpdir } from 'node:os';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { BackupError, type Summary, totalRowsOf } from '../../backup/contents.ts';
import { encodeBackup } from '../../backup/encode.ts';
import { readDatabase } from '../../backup/read-database.ts';
import { readArguments } from '../arguments.ts';
import { checkDestination, saveFile } from '../backup-file.ts';
import { CommandError, UsageError } from '../command-error.ts';
import { withExistingDatabase } from '../database.ts';
import { formatCount, type Output } from '../output.ts';
import { withProgress } from '../progress.ts';
import type { Environment } from '../settings/variables.ts';
import { removeLeftovers } from '../temporary-files.ts';

export const STANDARD_STREAM = '-';

export async function backup(env: Environment, args: string[], output: Output): Promise<void> {
  const { path, replace } = readFileArguments('backup', args);
  const isPiped = path === STANDARD_STREAM;
  if (isPiped && (process.stdout.isTTY || output.isJson))
    throw new UsageError('"backup -" fills standard output, so pipe it somewhere and leave out --json.');
  removeLeftovers([dirname(path), tmpdir()], output);
  const summary = await withBackupErrors(`The backup cannot be written`, async () => {
    if (!isPiped) await checkDestination(path, replace);
    return withExistingDatabase(env, (database) =>
      withProgress((progress) =>
        readDatabase(database, async (contents) => {
          const bytes = encodeBackup(contents, progress);
          if (isPiped) await pipeline(bytes, process.stdout);
          else await saveFile(path, 'backup', bytes, () => checkDestination(path, replace));
          return contents.summary;
        }),
      ),
    );
  });
  if (isPiped) output.remark(`Saved ${describe(summary)}.`);
  else output.result({ file: path, ...summary }, `Saved ${describe(summary)} to ${path}.`);
}

export function readFileArguments(command: string, args: string[]): { path: string; replace: boolean } {
  const { options, operands } = readArguments(args, [], ['replace']);
  const [path] = operands;
  if (!path || operands.length > 1) throw new UsageError(`"${command}" takes one file.`);
  return { path, replace: options.replace === true };
}

export function describe(summary: Summary): string {
  const { users = 0, passkeys = 0, transactions = 0 } = summary.rows;
  const counts = `${formatCount(users, 'account')} (with any deleted), ${formatCount(passkeys, 'passkey')} and ${formatCount(transactions, 'transaction')}`;
  return `${counts} in ${formatCount(totalRowsOf(summary), 'row')}`;
}

/**
 * Turns a bad backup, or a failure of the file system, into a message for the operator.
 *
 * @param fileProblem The start of the message for a failure of the file system.
 */
export function withBackupErrors<T>(fileProblem: string, work: () => Promise<T>): Promise<T> {
  return work().catch((error) => {
    if (error instanceof BackupError) throw new CommandError(error.message);
    throw 'syscall' in error ? new CommandError(`${fileProblem}: ${error.message}.`) : error;
  });
}
