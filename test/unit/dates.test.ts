import { expect, onTestFinished, test, vi } from 'vitest';
import { formatAge } from '../../web/src/lib/dates.ts';

test.each([
  ['2026-06-10T22:00', '2026-06-08T23:41', '2 days ago'],
  ['2026-06-10T22:00', '2026-06-09T00:01', 'yesterday'],
  ['2026-06-10T09:00', '2026-06-09T23:41', 'yesterday'],
  ['2026-06-10T23:59', '2026-06-10T00:01', '23 hr. ago'],
  ['2026-06-10T01:00', '2026-06-09T23:00', '2 hr. ago'],
  ['2026-06-10T00:05', '2026-06-09T23:55', '10 min. ago'],
  ['2026-06-10T00:05', '2026-06-04T23:55', '6 days ago'],
  ['2026-06-10T00:05', '2026-06-03T23:55', expect.stringContaining('2026')],
  // The device's clock is behind the server's.
  ['2026-06-10T23:59', '2026-06-11T00:01', 'just now'],
  // The clocks change on these two Sundays, which have 23 and 25 hours.
  ['2026-03-09T00:10', '2026-03-07T23:50', '2 days ago'],
  ['2026-11-01T23:50', '2026-11-01T00:10', '24 hr. ago'],
])('in New York at %s, %s is "%s"', (now, then, shown) => {
  vi.stubEnv('TZ', 'America/New_York');
  onTestFinished(vi.unstubAllEnvs);
  expect(formatAge(new Date(then).getTime() / 1000, new Date(now))).toEqual(shown);
});
