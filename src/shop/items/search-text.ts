// How an item's text is stored for searching, and how a query is compared with it.
import { type Expression, type SqlBool, sql } from 'kysely';
import { shorten } from '../../api/text.ts';
import { fold, normalize } from '../../names/fold.ts';

/** Enough for the longest name and description in Hangul, whose syllables fold into three letters each. */
const MAX_CODE_UNITS = 2000;

const plain = (text: string): string => shorten(fold(normalize(text)), MAX_CODE_UNITS, MAX_CODE_UNITS);

export const searchTextOf = (name: string, description: string | null): string =>
  plain(`${name} ${description ?? ''}`);

/** One condition for each word. A blank query has none. */
export function conditionsFor(query: string): Expression<SqlBool>[] {
  const words = new Set(plain(query).match(/\S+/g));
  // The escape character is not a backslash, because the databases read that differently in a literal.
  return [...words].map((word) => sql`search_text like ${`%${word.replace(/[!%_]/g, '!$&')}%`} escape '!'`);
}
