import { expect, test } from 'vitest';
import { medianOf, proportionOf } from '../../src/studies/results/statistics.ts';

// The worked examples of Newcombe, Statistics in Medicine 17 (1998), page 857 on, by his method 3.
test.each([
  [81, 263, 0.2553, 0.3662],
  [15, 148, 0.0624, 0.1605],
  [0, 20, 0, 0.1611],
  [1, 29, 0.0061, 0.1718],
  [29, 29, 0.883, 1],
])('%i of %i has the Wilson interval from %f to %f', (count, total, low, high) => {
  expect(proportionOf(count, total)).toEqual({
    count,
    total,
    share: count / total,
    low: expect.closeTo(low, 4),
    high: expect.closeTo(high, 4),
  });
});

test('an interval reaches exactly 0 or 1 when the share does, and nobody has no share', () => {
  for (let total = 1; total <= 50; total++)
    expect([proportionOf(0, total).low, proportionOf(total, total).high]).toEqual([0, 1]);
  expect(proportionOf(0, 0)).toEqual({ count: 0, total: 0, share: null, low: null, high: null });
});

/** Each value is its own rank. They come in falling order, which sorting as text would not mend. */
const ranks = (count: number) => Array.from({ length: count }, (_, place) => count - place);

// The narrowest intervals of at least 95% in the sign test's table, and Gardner and Altman's example for 100.
test.each([
  [6, 1, 6],
  [8, 1, 8],
  [9, 2, 8],
  [11, 2, 10],
  [12, 3, 10],
  [14, 3, 12],
  [15, 4, 12],
  [17, 5, 13],
  [20, 6, 15],
  [100, 40, 61],
])('the median of %i values lies between ranks %i and %i', (count, low, high) => {
  expect(medianOf(ranks(count))).toEqual({ count, median: (count + 1) / 2, low, high });
});

test.each([1075, 5000])('for %i values the rank is that of exact arithmetic', (count) => {
  let [rank, ways, waysSoFar] = [0n, 1n, 1n];
  while (waysSoFar * 40n <= 2n ** BigInt(count)) {
    rank++;
    ways = (ways * (BigInt(count) - rank + 1n)) / rank;
    waysSoFar += ways;
  }
  expect(medianOf(ranks(count))).toMatchObject({ low: Number(rank), high: count + 1 - Number(rank) });
});

test('fewer than 6 values have no interval, and none have no median', () => {
  expect(medianOf([900, 0, 30, 30, 7])).toEqual({ count: 5, median: 30, low: null, high: null });
  expect(medianOf([0])).toEqual({ count: 1, median: 0, low: null, high: null });
  expect(medianOf([])).toEqual({ count: 0, median: null, low: null, high: null });
});
