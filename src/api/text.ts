import { invalidField } from './errors.ts';

export const MAX_NAME_CHARACTERS = 100;

// The longest emoji has 15 code units. The limit stops one letter from carrying endless accents.
const MAX_CODE_UNITS_PER_CHARACTER = 20;
const characters = new Intl.Segmenter('en', { granularity: 'grapheme' });

/** Counts as a person does: an emoji or an accented letter is one character. */
export function checkLength(field: string, text: string, maxCharacters: number): void {
  if (text.length <= maxCharacters) return;
  const maxCodeUnits = maxCharacters * MAX_CODE_UNITS_PER_CHARACTER;
  if (text.length > maxCodeUnits) {
    throw invalidField(
      field,
      `have at most ${maxCharacters} characters, in at most ${maxCodeUnits} UTF-16 code units`,
      { reason: 'too_long', max: maxCharacters },
    );
  }
  let count = 0;
  for (const _character of characters.segment(text)) {
    if (++count > maxCharacters)
      throw invalidField(field, `have at most ${maxCharacters} characters`, {
        reason: 'too_long',
        max: maxCharacters,
      });
  }
}

/** The start of the text, as far as it is within the limits, in whole characters. */
export function shorten(
  text: string,
  maxCharacters: number,
  maxCodeUnits = maxCharacters * MAX_CODE_UNITS_PER_CHARACTER,
): string {
  if (text.length <= maxCharacters) return text;
  let count = 0;
  for (const { index, segment } of characters.segment(text.slice(0, maxCodeUnits + 2)))
    if (++count > maxCharacters || index + segment.length > maxCodeUnits) return text.slice(0, index);
  return text;
}

/** Whether it shows nothing: only spaces and invisible characters. */
export function isBlank(text: string): boolean {
  return !/[^\s\p{Default_Ignorable_Code_Point}]/u.test(text);
}

/** Reads one line of optional text, without the spaces around it. Blank means none. */
export function readLine(
  field: string,
  text: string | null | undefined,
  maxCharacters: number,
): string | null {
  const line = text?.trim();
  if (line === undefined || isBlank(line)) return null;
  if (/[\p{Cc}\p{Zl}\p{Zp}]/u.test(line))
    throw invalidField(field, 'be one line, without control characters', { reason: 'not_one_line' });
  checkLength(field, line, maxCharacters);
  return line;
}

/** For a name from another system's records. It is only a label, so an odd one is mended and not refused. */
export function tidyName(name: unknown): string | null {
  const line =
    typeof name === 'string' ? name.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Surrogate}]+/gu, ' ').trim() : '';
  return isBlank(line) ? null : shorten(line, MAX_NAME_CHARACTERS);
}
