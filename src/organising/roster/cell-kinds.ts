// Judges by its looks what a cell holds.
import { bareName, isParticle } from './names.ts';

const MAX_NAME_WORDS = 7;
const MAX_JUDGED_LENGTH = 200;
const NAME_CHARACTERS =
  /^\p{L}[\p{L}\p{M}\p{N}\p{Pd}\p{Cf}\p{Extended_Pictographic} _/.,，、'’‘`´"“”()·・]*$/u;
const GROUP_WORD =
  /^(group|team|class|period|section|room|year|grade|table|house|groupe|gruppe|grupo|klasse|classe)\b|^(red|blue|green|yellow|orange|purple|[a-z])$/i;
const TOTAL =
  /^((grand |sub)?totals?|totale|totaal|gesamt|summe|anzahl|razem|count|average|итого|всего)( [\p{L} ]{1,30})?[ :=]*(\d.*)?$|^(合计|合計|总计)/iu;
const GRADEBOOK_ROW = /^(points possible|class average|student, test|test student)$/i;
const TITLE =
  /\b(roster|(class|student|name) ?(list|register)|list of|(class|students)$|liste? (de|des|der)|lista d[eio]|klassenliste|school|academy)\b|^(class|group|team|period|section|room|year|grade|klasse|classe|grupo|groupe|gruppe)( |$)|^(page \d|(printed|generated|exported|created) |end of )|^\d+ (students|pupils|people|rows|records)\b/i;

export const isEmailAddress = (cell: string): boolean => /^[^\s@]+@[^\s@]+$/.test(cell);

export const isTotal = (cell: string): boolean => TOTAL.test(cell) || GRADEBOOK_ROW.test(cell);

export const isTitle = (cell: string): boolean => TITLE.test(cell);

export const hasSeveralWords = (cell: string): boolean => /[ ,]/.test(bareName(cell));

/** Strict enough to tell a list from prose. A column that a heading names is not held to it. */
export function looksLikeName(cell: string): boolean {
  if (cell.length > MAX_JUDGED_LENGTH) return false;
  const name = bareName(cell);
  const words = name.split(' ').filter((word) => !isParticle(word));
  if (!NAME_CHARACTERS.test(name) || words.length > MAX_NAME_WORDS) return false;
  const lowerCaseWords = words.filter((word) => !/\p{Lu}/u.test(word) && /^\p{Ll}/u.test(word));
  const isSentence = /\p{Ll}{3}\.$/u.test(name) && lowerCaseWords.length > 0;
  // Some people type no capitals at all.
  return !isSentence && lowerCaseWords.length <= (/\p{Lu}/u.test(name) ? 1 : 4);
}

/** As "7B", "Team 2" or "Blue". */
export const looksLikeGroup = (cell: string): boolean =>
  GROUP_WORD.test(cell) || /^\p{L}?\d{1,2}[-. ]?\p{L}{0,2}$/u.test(cell);

export const repeatsOften = (values: string[]): boolean => new Set(values).size <= (values.length * 2) / 3;
