import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { searchTermsOf } from '../../src/names/search-terms.ts';
import { isOneSlipApart, patternsOf, probesOf } from '../../src/names/slips.ts';

const LETTERS = ['a', 'b', 'c'];

function everySlipOf(word) {
  const slips = new Set();
  for (let at = 0; at <= word.length; at++) {
    const [head, tail] = [word.slice(0, at), word.slice(at)];
    for (const letter of ['', ...LETTERS]) slips.add(head + letter + tail).add(head + letter + tail.slice(1));
    if (tail.length >= 2) slips.add(head + tail[1] + tail[0] + tail.slice(2));
  }
  slips.delete(word);
  return slips;
}

test('near misses are exactly the single slips, and the index finds those and no others', () => {
  const word = fc.string({ unit: fc.constantFrom(...LETTERS), minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(word, word, (one, other) => {
      expect(isOneSlipApart(one, other)).toBe(everySlipOf(one).has(other));
      const finds = (typed) => probesOf(typed).some((probe) => patternsOf(one).includes(probe));
      expect([...everySlipOf(one)].filter((slip) => !finds(slip))).toEqual([]);
      expect(finds(other)).toBe(one === other || everySlipOf(one).has(other));
    }),
    { seed: 5, numRuns: 2000 },
  );
});

const termsOf = (displayName) => searchTermsOf({ id: 1, username: 'ann.Lee_7', displayName });

test('no name has more than 1,000 terms', () => {
  const manyWords = Array.from({ length: 200 }, (_, n) => String.fromCodePoint(0xac00 + n * 53)).join('');
  for (const name of [manyWords, 'ﷺ'.repeat(200)]) expect(termsOf(name).length).toBeLessThanOrEqual(1000);
});

test('names have the terms that the last migration stored', () => {
  const name = 'Łucja O’Neil-Süß Ευγενία Юлия أَحمد דָוִד ショウタ 김민준 王小明 ใจดี रमेश Милица de la Cruz';
  const hash = createHash('sha256');
  for (const { kind, term } of termsOf(name)) hash.update(kind).update(term);
  const advice =
    'Stored terms are outdated. Add rebuildSearchTerms to the migrations again, then update this.';
  expect(hash.digest('hex').slice(0, 16), advice).toBe('3cdbf7828e0f09c5');
});
