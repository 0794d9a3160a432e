import { existsSync, readFileSync, statfsSync } from 'node:fs';

const MEMORY = '/dev/shm';
const ROOM_BYTES = 4e9;

/** A folder whose files never wait for a disk, if there is one with room. */
export function memoryFolder(): string | undefined {
  if (!existsSync(MEMORY)) return undefined;
  const { bavail, bsize } = statfsSync(MEMORY);
  return bavail * bsize > ROOM_BYTES ? MEMORY : undefined;
}

/** The same, if programs may run from it, as those of an installed package must. */
export function memoryFolderForPrograms(): string | undefined {
  const folder = memoryFolder();
  if (!folder || !existsSync('/proc/mounts')) return undefined;
  return new RegExp(` ${folder} .*\\bnoexec\\b`).test(readFileSync('/proc/mounts', 'utf8'))
    ? undefined
    : folder;
}
