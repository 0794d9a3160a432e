// What the writer and the reader of a backup agree on. docs/reference/commands.md describes it.
import { constants, gunzipSync } from 'node:zlib';

export const FORMAT = 'tessera-backup';

/** Raise this when the file's layout changes. New tables and columns change the schema number instead. */
export const FORMAT_VERSION = 1;

/** Far above the longest real row, which has about 100 KB. */
export const MAX_LINE_BYTES = 4 * 1024 * 1024;

/** @param start A file's first bytes. */
export function startsLikeABackup(start: Uint8Array): boolean {
  try {
    const text = gunzipSync(start, { finishFlush: constants.Z_SYNC_FLUSH }).toString();
    return text.startsWith(`{"format":"${FORMAT}"`);
  } catch {
    return false;
  }
}

export const isGzip = (start: Uint8Array): boolean => start[0] === 0x1f && start[1] === 0x8b;
