import { vi } from 'vitest';

/** Moves the date for this process, and so for its servers. It then stands still until the test ends. */
export function passSeconds(seconds: number) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + seconds * 1000 });
  return Math.floor(Date.now() / 1000);
}
