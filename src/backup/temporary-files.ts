// A backup and a restore keep private data in a temporary file or folder, which stays if their process is killed. Its
// name says which process made it, so that the next one can tell it from that of a process which is still at work.
import { createHash, randomBytes } from 'node:crypto';
import { existsSync, lstatSync, readdirSync, readlinkSync, rmSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';

/** Another machine's processes cannot be looked up, so each shows that it lives by touching its file this often. */
export const TOUCH_EVERY_MS = 10_000;
const ABANDONED_AFTER_MS = 10 * 60_000;

const PID_NAMESPACE = '/proc/self/ns/pid';
// Earlier versions named no process.
const NAME = /^tessera-(?:backup|restore|export)-(?:(?<machine>[\da-f]{8})-(?<pid>\d+)-)?[\da-f]{8}\.part$/;

/** Each container counts as a machine, since it has process ids of its own. */
function thisMachine(): string {
  const namespace = existsSync(PID_NAMESPACE) ? readlinkSync(PID_NAMESPACE) : '';
  return createHash('sha256').update(`${hostname()} ${namespace}`).digest('hex').slice(0, 8);
}

export function temporaryPathIn(folder: string, job: 'backup' | 'restore' | 'export'): string {
  return join(
    folder,
    `tessera-${job}-${thisMachine()}-${process.pid}-${randomBytes(4).toString('hex')}.part`,
  );
}

/** Call it before this process makes a temporary file of its own. Returns the paths that it removed. */
export function removeAbandonedIn(folder: string): string[] {
  const removed: string[] = [];
  for (const name of namesIn(folder)) {
    const path = join(folder, name);
    const maker = NAME.exec(name)?.groups;
    try {
      if (!maker || (maker.machine === thisMachine() ? isRunning(Number(maker.pid)) : isFresh(path)))
        continue;
      rmSync(path, { recursive: true });
      removed.push(path);
    } catch {
      // It is another user's, or another process has just removed it.
    }
  }
  return removed;
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // A folder may take files without listing them. If it is missing, writing to it will say so.
    return [];
  }
}

function isRunning(pid: number): boolean {
  try {
    // A restarted container gives out the same ids again.
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function isFresh(path: string): boolean {
  return Date.now() - lstatSync(path).mtimeMs < ABANDONED_AFTER_MS;
}
