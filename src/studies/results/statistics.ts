// Shares and medians with their 95% intervals.
import type { Median, Proportion } from './schemas.ts';

/** The chance that an interval may miss on each side, and the normal distribution's quantile for it. */
const TAIL = 0.025;
const Z = 1.959963984540054;

/** With Wilson's score interval, which stays useful for few people, and for shares of 0 and 1. */
export function proportionOf(count: number, total: number): Proportion {
  if (total === 0) return { count, total, share: null, low: null, high: null };
  const centre = (count + Z ** 2 / 2) / (total + Z ** 2);
  const margin = (Z * Math.sqrt((count * (total - count)) / total + Z ** 2 / 4)) / (total + Z ** 2);
  return {
    count,
    total,
    share: count / total,
    // Rounding errors would leave these a hair beside 0 and 1.
    low: count === 0 ? 0 : centre - margin,
    high: count === total ? 1 : centre + margin,
  };
}

/** The interval runs between two of the values, so it assumes nothing about their distribution. */
export function medianOf(values: readonly number[]): Median {
  const count = values.length;
  const sorted = Float64Array.from(values).sort();
  const [below, above] = [sorted[Math.floor((count - 1) / 2)], sorted[Math.floor(count / 2)]];
  const rank = rankOfLowerBound(count);
  return {
    count,
    median: below === undefined || above === undefined ? null : (below + above) / 2,
    low: sorted[rank - 1] ?? null,
    high: sorted[count - rank] ?? null,
  };
}

/**
 * Each value lies below the true median with a chance of one half. This gives the highest rank for which the chance that
 * fewer values do so is within the tail, or 0 if there is none.
 */
function rankOfLowerBound(count: number): number {
  // Logarithms, because the first terms are too small for a number from about 1,000 values on.
  let logChance = -count * Math.LN2;
  let chanceSoFar = Math.exp(logChance);
  let rank = 0;
  while (chanceSoFar <= TAIL) {
    rank++;
    logChance += Math.log((count - rank + 1) / rank);
    chanceSoFar += Math.exp(logChance);
  }
  return rank;
}
