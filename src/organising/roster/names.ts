// Takes a written name apart.

export interface Name {
  firstName: string;
  lastName: string | null;
}

const PARTICLE =
  /^(van|von|vom|zu|zur|der|den|de|del|della|dela|di|da|das|dos|do|du|la|las|le|los|ter|ten|te|'t|el|al|bin|binti|bint|ibn|st\.?|y|e)$/i;
const SUFFIX = /^(jr\.?|sr\.?|ii|iii|iv)$/i;
const LIST_MARK = /^(?:#?\d{1,5}(?:[.):、]\s*|\s+(?:[-–]\s+)?)|[-–*]\s+|[•·◦▪●]\s*)(?=\p{L})/u;
const TRAILING_EMAIL = / [<(]?[^\s@]{1,64}@\S+$/;
const EAST_ASIAN = /^[\p{sc=Han}\p{sc=Hangul}\p{sc=Hiragana}\p{scx=Katakana} ]+$/u;
// Joiners are part of the spelling in Persian and Indic scripts, so they stay.
const INVISIBLE = /[\u00ad\u115f\u1160\u3164\uffa0\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]/g;

/** The name in a cell, without a list's number before it or an email address after it. */
export function bareName(cell: string): string {
  const spaced = cell
    .normalize('NFC')
    .replace(INVISIBLE, '')
    .replace(/[\p{Zs}\t]+/gu, ' ');
  return spaced
    .trim()
    .replace(LIST_MARK, '')
    .replace(TRAILING_EMAIL, '')
    .replace(/ ?[,;]$/, '');
}

export const isParticle = (word: string): boolean => PARTICLE.test(word);

/** Someone with one name has it as their first name. */
export const nameOf = (first: string, last: string): Name =>
  first ? { firstName: first, lastName: last || null } : { firstName: last, lastName: null };

export function splitName(text: string, isLastNameFirst: boolean): Name {
  const parts = text.split(/ ?[,，、] ?/).filter(Boolean);
  const suffixes = parts.slice(1).filter((part) => SUFFIX.test(part));
  const [main = '', ...given] = parts.filter((part) => !suffixes.includes(part));
  if (given.length > 0) return nameOf(given.join(' '), [main, ...suffixes].join(' '));

  const words = [...main.split(' '), ...suffixes];
  const join = (start: number, end?: number) => words.slice(start, end).join(' ');
  const familyWords =
    leadingCapitals(words) || (isLastNameFirst || isEastAsian(words) ? leadingFamilyName(words) : 0);
  if (familyWords > 0) return nameOf(join(familyWords), join(0, familyWords));
  const start = startOfFamilyName(words);
  return nameOf(join(0, start), join(start));
}

const isEastAsian = (words: string[]): boolean => EAST_ASIAN.test(words.join(' '));

const isInCapitals = (word: string): boolean => /\p{Lu}{2}/u.test(word) && !/\p{Ll}/u.test(word);

/** Counts the words of the family name in "LE GALL Marie". The "AJ" of "AJ Smith" is too short to be one. */
function leadingCapitals(words: string[]): number {
  const count = Math.max(
    0,
    words.findIndex((word) => !isInCapitals(word)),
  );
  const isFollowedByName = /\p{Ll}/u.test(words[count] ?? '') && !SUFFIX.test(words[count] ?? '');
  return isFollowedByName && words.slice(0, count).join('').length > 2 ? count : 0;
}

const leadingFamilyName = (words: string[]): number =>
  Math.max(1, Math.min(words.findIndex((word) => !isParticle(word)) + 1, words.length - 1));

function startOfFamilyName(words: string[]): number {
  let start = words.length - (words.length > 2 && SUFFIX.test(words.at(-1) ?? '') ? 2 : 1);
  while (start > 1 && isParticle(words[start - 1] ?? '')) start--;
  return start;
}
