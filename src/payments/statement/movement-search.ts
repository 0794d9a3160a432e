// Which movements a search finds. Nothing is stored for it, so paying costs no more, and a new name is found at once.
import { toCredits } from '../../ledger/amounts.ts';
import { fold, normalize } from '../../names/fold.ts';
import { isOneSlipApart } from '../../names/slips.ts';
import { spellingsOf } from '../../names/spellings.ts';
import { typedWordsOf } from '../../names/words.ts';
import type { Person } from '../../people/schemas.ts';
import type { DescribedEntry } from './movements.ts';

const MAX_WORDS = 10;
/** Twice the longest note of plain letters. A note of stacked accents can be ten times longer still, and slow to fold. */
const MAX_NOTE_CODE_UNITS = 560;
/** A slip in a shorter word, or in a number, mostly makes another one. */
const MAY_HAVE_A_SLIP = /^\p{L}{5,}$/u;
/** A plus or minus and a currency sign may come first. */
const AMOUNT = /^[^\p{N}\p{L}]{0,3}(\d+(?:[.,]\d\d?)?)$/u;
const THOUSANDS_SEPARATOR = /(?<=\d)[.,'’](?=\d{3}(?!\d))/g;
/** A movement with the mint has no other person, and perhaps no note, so it is found by what it is. */
const NAMES_OF_TYPES: Record<string, string> = {
  opening: 'opening balance',
  grant: 'granted',
  charge: 'charged',
  undo: 'undone undo',
  reset: 'reset',
  adjustment: 'adjustment',
};

/** Without letter case, accents and the punctuation that people type or leave out at will. */
const plain = (text: string): string => typedWordsOf(fold(normalize(text))).join(' ');

/** Every word of the query must be found, in any order: as part of the text, one slip from a word of it, or as the amount. */
export function matcherOf(query: string): (movement: DescribedEntry) => boolean {
  const words = query.split(/\s+/).filter(Boolean).slice(0, MAX_WORDS).map(readWord);
  if (words.length === 0) return () => true;
  const spelled = new Map<number, string>();
  function namesOf({ id, displayName, username }: Person): string {
    const names = spelled.get(id) ?? plain([username, ...spellingsOf(normalize(displayName))].join(' '));
    spelled.set(id, names);
    return names;
  }
  return ({ entry, type, note, other }) => {
    const text = `${plain(note.slice(0, MAX_NOTE_CODE_UNITS))} ${other ? namesOf(other) : (NAMES_OF_TYPES[type] ?? '')}`;
    const amount = toCredits(Math.abs(entry.amount));
    return words.every((word) => word.amount === amount || isIn(text, word.text));
  };
}

function readWord(word: string): { text: string; amount: number } {
  const digits = AMOUNT.exec(word.replace(THOUSANDS_SEPARATOR, ''))?.[1];
  return { text: plain(word.replace(/^@/, '')), amount: Number(digits?.replace(',', '.')) };
}

function isIn(text: string, word: string): boolean {
  if (text.includes(word)) return true;
  if (!MAY_HAVE_A_SLIP.test(word)) return false;
  return text
    .split(/\P{L}+/u)
    .some((written) => Math.abs(written.length - word.length) <= 1 && isOneSlipApart(written, word));
}
