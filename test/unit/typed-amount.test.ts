import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decimalMarkOf, readTypedAmount, toTyped } from '../../web/src/lib/typed-amount.ts';

const read = (typed, decimalMark = '.', currency = { sign: '¤', name: 'credits' }) =>
  readTypedAmount(typed, { decimalMark, currency });

test.each([
  ['12,50', 1250],
  ['12.5', 1250],
  ['.5', 50],
  ['5,', 500],
  ['007', 700],
  ['0', 0],
  ['1,200.50', 120_050],
  ['1.200,50', 120_050],
  [' 1 200,50 ', 120_050],
  ['1\u202f200', 120_000],
  ["1'200.50", 120_050],
  ['1,200,000', 120_000_000],
  ['1.200.000', 120_000_000],
  ['1,20,000', 12_000_000],
  ['12, 50', 1250],
  ['0,500', 50],
  ['1234.500', 123_450],
  ['12.5000', 1250],
  ['12,-', 1200],
  ['¤5', 500],
  ['5 ¤', 500],
  ['¤ 5 Credits', 500],
  ['\u200f5\u00a0¤', 500],
  ['１２．５', 1250],
  ['١٢٫٥', 1250],
  ['۱٬۲۰۰', 120_000],
  ['1000000000', 100_000_000_000],
])('%j is %i hundredths in every locale', (typed, hundredths) => {
  expect([read(typed, '.'), read(typed, ',')]).toEqual([{ hundredths }, { hundredths }]);
});

test.each([
  ['1,200', '.', { choices: [120_000, 120] }],
  ['1,200', ',', { choices: [120_000, 120] }],
  ['10.000', ',', { choices: [1_000_000, 1000] }],
  ['1,234', '.', { hundredths: 123_400 }],
  ['1.234', ',', { hundredths: 123_400 }],
  ['1.005', '.', { choices: [100_500] }],
  ['1,005', ',', { choices: [100_500] }],
])('%j, where the decimal mark is %j, gives %j', (typed, decimalMark, expected) => {
  expect(read(typed, decimalMark)).toEqual(expected);
});

test.each([
  ...[
    '',
    '¤',
    '.',
    'five',
    '1e3',
    '0x10',
    '12 50',
    '1,2,3',
    '1,20.50',
    '1.2.',
    '5+5',
    '5k',
    '€5',
    '½',
    '2²',
    '1_000',
  ].map((typed) => [typed, 'like 12.50']),
  ['-5', 'below 0'],
  ['¤−5', 'below 0'],
  ['0.005', 'two decimals'],
  ['1,200.505', 'two decimals'],
  ['1000000000.01', 'one billion'],
  ['9'.repeat(400), 'one billion'],
])('%j is refused: %s', (typed, cause) => {
  expect(read(typed)).toEqual({ problem: expect.stringContaining(cause) });
});

test("an operator's own sign and name may stand around it", () => {
  const currency = { sign: 'kr.', name: 'Kroner' };
  expect(['kr.5', '5 KRONER', '5kr.'].map((typed) => read(typed, ',', currency))).toEqual(
    Array(3).fill({ hundredths: 500 }),
  );
});

test.each([
  'en-US',
  'de-DE',
  'de-CH',
  'fr-FR',
  'pt-BR',
  'sv-SE',
  'en-IN',
  'ar-EG',
  'fa-IR',
  'bn-BD',
  'mr-IN',
  'my-MM',
])('what %s writes is read as that amount, or is among the choices', (locale) => {
  const mark = decimalMarkOf(locale);
  const [full, short] = [{ minimumFractionDigits: 2 }, {}].map(
    (style) => new Intl.NumberFormat(locale, style),
  );
  const amounts = fc.oneof(
    fc.nat(2000),
    fc.nat(1e6).map((whole) => whole * 100),
    fc.bigInt(0n, 10n ** 11n).map(Number),
  );
  const property = fc.property(amounts, (hundredths) => {
    for (const typed of [
      `¤${full.format(hundredths / 100)}`,
      toTyped(hundredths, '.'),
      toTyped(hundredths, ','),
    ])
      expect(read(typed, mark)).toEqual({ hundredths });
    const reading = read(short.format(hundredths / 100), mark);
    expect(reading.choices ?? [reading.hundredths]).toContain(hundredths);
  });
  fc.assert(property, { seed: 7, numRuns: 200 });
});

test('the point of an abbreviated sign is no decimal mark', () => {
  const currency = { sign: 'Rs', name: 'rupees' };
  const amounts = ['Rs. 500', 'Rs.50', 'Rs. 20.-', 'Rs .50', '¤.50'].map(
    (typed) => read(typed, '.', currency).hundredths,
  );
  expect(amounts).toEqual([50_000, 5000, 2000, 50, 50]);
});
