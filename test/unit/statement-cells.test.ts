import { expect, test } from 'vitest';
import { asTextCell } from '../../src/payments/statement/cells.ts';

test.each([
  '=1+1',
  '+1',
  '-2',
  '@SUM(A1)',
  '\t=1',
  '\rx',
  '  =1',
  '\u200b=1',
  '＝1',
  '007',
  '1e5',
  '1/2',
  '12:30 pm',
  '(5)',
  '€5',
  '50%',
  'TRUE',
  'March 2026',
  '5-Mar',
  '#N/A',
  "'tis",
])('%j gets an apostrophe', (text) => expect(asTextCell(text)).toBe(`'${text}`));

test.each([
  '',
  'Lunch',
  '2 pizzas',
  'a=b',
  '🍜',
  'true love',
  'March',
  'a1',
  '#yolo',
  'Rent March 2026',
  '"quoted"',
])('%j stays as it is', (text) => expect(asTextCell(text)).toBe(text));
