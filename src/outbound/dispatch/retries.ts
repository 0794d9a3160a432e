import { HOUR_SECONDS } from '../../base/time.ts';

/** After the first failure, the second and so on. They add up to a little over a day. */
const RETRY_PAUSES_SECONDS: readonly number[] = [
  ...[3, 10, 30, 60, 5 * 60, 15 * 60, 30 * 60],
  ...[1, 2, 3, 4, 4, 5, 5].map((hours) => hours * HOUR_SECONDS),
];

/** Null when it is to be given up. Attempts are counted, not hours, so a day without a server loses nothing. */
export function nextAttemptAt(attempts: number, now: number): number | null {
  const pause = RETRY_PAUSES_SECONDS[attempts - 1];
  return pause === undefined ? null : now + pause;
}
