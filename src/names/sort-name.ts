import { fold, normalize } from './fold.ts';

const MAX_BYTES = 64;

/** Bytes that put names in the same order on every database, whatever their letter case and accents. */
export function sortNameOf(displayName: string): Buffer {
  return Buffer.from(fold(normalize(displayName))).subarray(0, MAX_BYTES);
}
