import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatCredits, MAX_AMOUNT_HUNDREDTHS, parseAmount, toCredits } from '../../src/ledger/amounts.ts';

test.each([
  [0.1 + 0.2, 30],
  ['0.30000000000000004', 30],
  [1000.1 - 1000, 10],
  [1.1 * 3, 330],
  [Math.fround(12.3), 1230],
  ['007.5', 750],
  [1e9, 100_000_000_000],
])('%j is %i hundredths', (input, hundredths) => {
  expect(parseAmount(input)).toBe(hundredths);
});

test.each([
  1.005,
  '1.005',
  '1.500',
  0.001,
  1.0000001,
  999_999_999.991,
  131_072.125,
  1e9 + 0.01,
  -0.01,
  Number.NaN,
  Infinity,
  '1,50',
  '1e2',
  '0x10',
  ' 1',
  '',
  '¤5',
  '١',
])('%j is refused', (input) => {
  expect(parseAmount(input)).toBeUndefined();
});

test('every amount survives JSON and text, and none survives a third decimal', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: MAX_AMOUNT_HUNDREDTHS }),
      fc.integer({ min: 1, max: 9 }),
      (hundredths, digit) => {
        expect(parseAmount(JSON.parse(JSON.stringify(toCredits(hundredths))))).toBe(hundredths);
        expect(parseAmount(formatCredits(hundredths))).toBe(hundredths);
        expect(parseAmount(Number(`${formatCredits(hundredths)}${digit}`))).toBeUndefined();
      },
    ),
    { seed: 3, numRuns: 5000 },
  );
});
