// Where the words of a name or a query begin and end. All text here is normalised.

// These limits bound what one odd name can store. Real names stay far below them.
const MAX_CODE_POINTS = 255;
const MAX_STARTS = 64;
const MAX_COMPOUND_RUNS = 3;
/** "van" and "de" have no more characters than this, nor has a Chinese or Japanese name. */
const MAX_SHORT_RUN = 3;

const SPACING = /[\s,;、/|&]+/u;
const HYPHEN = /[\p{Pd}·・]+/u;
// Any other symbol is a character like a letter, so "%" matches only itself.
const SILENT_PUNCTUATION = /[\p{Pd}\p{Ps}\p{Pe}\p{Pi}\p{Pf}·・'".]|(?<=[^_])_+(?=[^_])/gu;

const SYLLABLE = String.raw`[\p{sc=Han}\p{sc=Hangul}]`;
const PART_BOUNDARY = new RegExp(
  [
    String.raw`(?<=\p{Ll})(?=\p{Lu})`,
    String.raw`(?<=[\p{L}\p{M}\p{N}])(?=[^\p{L}\p{M}\p{N}])`,
    String.raw`(?<=[^\p{L}\p{M}\p{N}])(?=[\p{L}\p{N}])`,
    `(?<=${SYLLABLE})|(?=${SYLLABLE})`,
    // The Arabic article is written as one with its name.
    '(?<=^ال)(?=...)',
  ].join('|'),
  'u',
);
const UNSPACED_LETTER =
  /(?=[\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}])(?=\p{L})/u;

const isPresent = (text: string): boolean => text !== '';

/** What a query has between its spaces and hyphens, without the punctuation that people type or leave out at will. */
export function typedWordsOf(query: string): string[] {
  const words = query.split(SPACING).flatMap((run) => run.split(HYPHEN));
  return words.map((word) => word.replace(SILENT_PUNCTUATION, '')).filter(isPresent);
}

export const withoutHyphens = (query: string): string => query.split(HYPHEN).join('');

/** A name as runs of text between spaces, each cut into its parts: "Mary O'Neil-Li" is [[Mary], [O, Neil, Li]]. */
export type Runs = string[][];

export function runsOf(name: string): Runs {
  const partsOf = (run: string): string[] =>
    run.split(SILENT_PUNCTUATION).flatMap((piece) => piece.split(PART_BOUNDARY).filter(isPresent));
  const runs = [...name].slice(0, MAX_CODE_POINTS).join('').split(SPACING);
  return runs.map(partsOf).filter((parts) => parts.length > 0);
}

/** All that someone may take for one word: each run, each part, and each two parts in a row, such as "ONeil". */
export function wordsOf(runs: Runs): string[] {
  return runs.flatMap((parts) => [
    parts.join(''),
    ...parts,
    ...parts.slice(1).map((part, place) => `${parts[place]}${part}`),
  ]);
}

/** Short runs with the run that follows them, which people often type as one word: "vanderWaals", "山田太郎". */
export function compoundsOf(runs: Runs): string[] {
  const texts = runs.map((parts) => parts.join(''));
  return texts.flatMap((_text, place) => {
    const rest = texts.slice(place, place + MAX_COMPOUND_RUNS);
    const firstLong = rest.findIndex((text) => [...text].length > MAX_SHORT_RUN);
    const joined = firstLong < 0 ? rest : rest.slice(0, firstLong + 1);
    return joined.length > 1 ? [joined.join('')] : [];
  });
}

/**
 * The name without its spaces, from each place on where someone may start to type it: each part, and each letter of a
 * script that has no spaces. The runs before that place follow at the end, so "山田太郎" finds "太郎 山田".
 */
export function phrasesOf(runs: Runs): string[] {
  const texts = runs.map((parts) => parts.join(''));
  const phrases = runs.flatMap((parts, place) => {
    const otherRuns = [...texts.slice(place + 1), ...texts.slice(0, place)].join('');
    const pieces = parts.flatMap((part) => part.split(UNSPACED_LETTER));
    return pieces.map((_piece, start) => pieces.slice(start).join('') + otherRuns);
  });
  return phrases.slice(0, MAX_STARTS);
}
