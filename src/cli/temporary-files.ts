import { rmSync, utimes } from 'node:fs';
import { constants } from 'node:os';
import { removeAbandonedIn, TOUCH_EVERY_MS } from '../backup/temporary-files.ts';
import type { Output } from './output.ts';

/** Marks a temporary file or folder as in use, and deletes it when the command ends, even if a signal ends it. */
export function keepUntilExit(path: string): void {
  setInterval(() => utimes(path, new Date(), new Date(), () => {}), TOUCH_EVERY_MS).unref();
  process.once('exit', () => rmSync(path, { recursive: true, force: true }));
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
}

export function removeLeftovers(folders: string[], output: Output): void {
  for (const path of folders.flatMap(removeAbandonedIn))
    output.remark(`Removed ${path}, which an interrupted backup, restore or export had left.`);
}
