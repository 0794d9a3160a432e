// Finds the row of headings, and what each heading means.
import { fold, isAscii, normalize } from '../../names/fold.ts';
import * as words from './heading-words.ts';
import { filledCells, type Row } from './rows.ts';

const NAME_MEANINGS = [
  'firstName',
  'lastName',
  'name',
  'fullName',
  'lastNameFirst',
  'preferredName',
] as const;
export type Meaning = (typeof NAME_MEANINGS)[number] | 'particle' | 'username' | 'group' | 'other';

const MAX_HEADING_LENGTH = 60;
const MAX_ROWS_ABOVE = 30;

const keyOf = (text: string): string => fold(normalize(text)).replace(/[^\p{L}\p{M}\p{N}]/gu, '');
const keysOf = (list: string): string[] => list.split(',').map(keyOf);
const anyOf = (...lists: string[]): string => `(?:${lists.flatMap(keysOf).join('|')})`;

const PERSON = anyOf(words.PERSON);
const BEFORE = `(?:${PERSON}s?|whatisyour|your)?(?:legal)?`;
const AFTER = `(?:(?:of|ofthe|del?|dela|dell|dello|do|da|des|der)?${PERSON}s?)?`;
const AND = '(?:and|y|e|et|und|en|i|a|va)?';
const FIRST = anyOf(words.FIRST_NAME);
const LAST = anyOf(words.LAST_NAME);
const NAME = anyOf(words.NAME);
const WHOLE = `(?:${anyOf(words.FULL_NAME, words.NAME)}|${PERSON})?`;

const PATTERNS: [Meaning, string][] = [
  ['username', anyOf(words.USERNAME)],
  ['group', anyOf(...words.GROUPS)],
  ['firstName', FIRST],
  ['lastName', LAST],
  ['name', NAME],
  ['fullName', `${anyOf(words.FULL_NAME)}|${PERSON}`],
  ['lastNameFirst', `${WHOLE}${LAST}${AND}(?:${FIRST}|${NAME})|${NAME}${AND}${FIRST}`],
  ['lastNameFirst', anyOf(words.LAST_NAME_FIRST)],
  ['fullName', `${WHOLE}${FIRST}${AND}(?:${LAST}|${NAME})|${NAME}${AND}${LAST}`],
  ['preferredName', anyOf(words.PREFERRED_NAME)],
  ['particle', anyOf(words.NAME_PARTICLE)],
  ['other', anyOf(words.OTHER)],
];
// A heading must match as a whole, so "Teacher name" and "Parent first name" mean nothing.
const MEANINGS = PATTERNS.map(
  ([meaning, pattern]) => [meaning, new RegExp(`^${BEFORE}(?:${pattern})${AFTER}$`)] as const,
);
const GROUP_KINDS = words.GROUPS.map(keysOf);
const ACCENTED_WORDS = Object.values(words)
  .join()
  .split(/[\s,]+/)
  .filter((word) => !isAscii(word));
const REMARK = /\([^)]*\)|\[[^\]]*\]/g;
const SOMEONE_ELSE =
  /teacher|tutor|parent|guardian|mother|father|contact|school|middle|eltern|lehr|padre|madre/i;

function exactMeaningOf(heading: string): Meaning | undefined {
  const key = keyOf(heading);
  return MEANINGS.find(([, pattern]) => pattern.test(key))?.[0];
}

export function meaningOf(heading: string): Meaning | undefined {
  if (heading.length > MAX_HEADING_LENGTH || SOMEONE_ELSE.test(heading.replace(/tutor group/i, '')))
    return undefined;
  const meaning = exactMeaningOf(heading);
  if (meaning || !/[(/[]/.test(heading)) return meaning;
  // What is left are headings such as "Surname (required)" and "Vorname / First name".
  return heading.replace(REMARK, '').split('/').map(exactMeaningOf).find(Boolean);
}

/** Whether it is a known heading with letters beyond ASCII, and those are exactly right. */
export const isAccentedHeading = (cell: string): boolean =>
  !isAscii(cell) &&
  meaningOf(cell) !== undefined &&
  ACCENTED_WORDS.some((word) => cell.toLowerCase().includes(word));

/** The lower the rank, the better the column serves as the group. */
export function groupRankOf(heading: string): number {
  const key = keyOf(heading);
  const rank = GROUP_KINDS.findIndex((keys) => keys.includes(key));
  return rank < 0 ? GROUP_KINDS.length : rank;
}

const isAboutName = (meaning: Meaning | undefined): boolean => NAME_MEANINGS.some((name) => name === meaning);

export const isNameHeading = (heading: string): boolean => isAboutName(meaningOf(heading));

/** How many known headings the row has, if one of them is for a name. */
export function headingScoreOf(row: Row): number {
  const meanings = filledCells(row).map(meaningOf).filter(Boolean);
  return meanings.some(isAboutName) ? meanings.length : 0;
}

/** The best row wins, since a title such as "Students" reads as a heading too. */
export function findHeadingRow(rows: Row[]): Row | undefined {
  const scores = rows.slice(0, MAX_ROWS_ABOVE + 1).map(headingScoreOf);
  const best = Math.max(0, ...scores);
  return best > 0 ? rows[scores.indexOf(best)] : undefined;
}
