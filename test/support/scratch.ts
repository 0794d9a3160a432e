import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const cleanUps: (() => unknown)[] = [];

export async function cleanUp() {
  for (const step of cleanUps.splice(0).reverse()) await step();
}

/** Runs when the test file ends, the latest first. */
export function atEnd(step: () => unknown) {
  cleanUps.push(step);
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'tessera-test-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
