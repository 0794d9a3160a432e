// Writes a backup or an export to a temporary file, and gives it its name only once it is complete and synced.
import { lstatSync } from 'node:fs';
import { open, rename, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { startsLikeABackup } from '../backup/format.ts';
import { temporaryPathIn } from '../backup/temporary-files.ts';
import { CommandError } from './command-error.ts';
import { keepUntilExit } from './temporary-files.ts';

export async function checkDestination(path: string, replace: boolean): Promise<void> {
  const existing = lstatSync(path, { throwIfNoEntry: false });
  if (!existing) return;
  const name = JSON.stringify(path);
  if (!existing.isFile()) throw new CommandError(`${name} is a folder, a link or a device. Name a new file.`);
  // This protects other files, such as the database itself, from a mistyped name.
  if (existing.size > 0 && !startsLikeABackup(await readStart(path)))
    throw new CommandError(`${name} exists and is no backup, so it is never overwritten. Name a new file.`);
  if (!replace) throw new CommandError(`${name} exists. Name a new file, or add --replace to overwrite it.`);
}

/** @param checkAgain Runs just before the file gets its name, and throws if that must not happen. */
export async function saveFile(
  path: string,
  job: 'backup' | 'export',
  bytes: AsyncIterable<Buffer | string>,
  checkAgain: () => Promise<void> | void,
): Promise<void> {
  const unfinished = temporaryPathIn(dirname(path), job);
  // Only the owner may read the file, since it holds people's private data, and a backup also the session secret.
  const file = await open(unfinished, 'wx', 0o600);
  keepUntilExit(unfinished);
  try {
    await writeFile(file, bytes);
    await file.sync();
  } finally {
    await file.close();
  }
  await checkAgain();
  await rename(unfinished, path);
  await syncFolder(dirname(path));
}

async function readStart(path: string): Promise<Uint8Array> {
  const file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(1024)).finally(() => file.close());
  return buffer.subarray(0, bytesRead);
}

async function syncFolder(path: string): Promise<void> {
  try {
    const folder = await open(path);
    await folder.sync().finally(() => folder.close());
  } catch {
    // Windows and some network disks cannot sync a folder.
  }
}
