import { readLine } from '../api/text.ts';

const MAX_GROUP_CHARACTERS = 50;

/** Reads a group's name so that two ways of typing it are equal. Blank means no group. */
export function readGroupName(field: string, text: string | null | undefined): string | null {
  return readLine(field, text?.normalize('NFC').replace(/[\p{Zs}\t]+/gu, ' '), MAX_GROUP_CHARACTERS);
}

/** Puts "Class 9" before "Class 10". */
export const compareGroupNames = new Intl.Collator('en', { numeric: true }).compare;
