import { expect, test } from 'vitest';
import { armAt } from '../../src/studies/joining/assignment.ts';
import { surveyLinkOf } from '../../src/studies/terms.ts';

const orderOf = (seed: string, weights: number[], count: number, from = 0) =>
  Array.from({ length: count }, (_, place) => armAt(seed, weights, from + place)).join('');

test('the order is the documented one', () => {
  // From the lines of Python in docs/reference/studies.md.
  expect(orderOf('pilot', [2, 1], 18)).toBe('000011010010001100');
});

test.each([[[1]], [[1, 1]], [[3, 1, 2]]])('every block holds each arm twice its weight: %j', (weights) => {
  const sorted = weights.map((weight, arm) => `${arm}`.repeat(2 * weight)).join('');
  for (const block of [0, 1, 2, 9999])
    expect([...orderOf('seed', weights, sorted.length, block * sorted.length)].sort().join('')).toBe(sorted);
});

test('each order of a block is about as likely, from block to block and from seed to seed', () => {
  for (const draw of [(n) => orderOf('seed', [1, 1], 4, 4 * n), (n) => orderOf(`${n}`, [1, 1], 4)]) {
    const orders = Array.from({ length: 600 }, (_, n) => draw(n));
    const groups = [...new Set(orders)].map((order) => orders.filter((other) => other === order));
    expect(groups).toHaveLength(6);
    for (const { length } of groups) expect(Math.abs(length - 100)).toBeLessThan(30);
  }
});

test.each([
  ['https://s.example/f', 'https://s.example/f?participant=P1'],
  ['https://s.example/f?lang=de#top', 'https://s.example/f?lang=de&participant=P1#top'],
  ['https://s.example/f?entry.1={participant}', 'https://s.example/f?entry.1=P1'],
  ['https://s.example/%7Bparticipant%7D', 'https://s.example/P1'],
])('the survey link %s gets the pseudonym', (given, link) => {
  expect(surveyLinkOf(given, 'P1')).toBe(link);
});
