import { vi } from 'vitest';

/**
 * Moves the date for this process, and so for its servers. It then stands still until the test ends, except that each
 * try of `expect.poll` moves it on a little. A test that needs an exact time waits with `eventually` instead.
 */
export function passSeconds(seconds: number) {
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + seconds * 1000 });
  return Math.floor(Date.now() / 1000);
}
