// The terms under which a person is found. They are stored, so a change to what this folder makes of a name needs a
// migration that runs `rebuildSearchTerms` again.
import { normalize } from './fold.ts';
import { allowsSlips, patternsOf } from './slips.ts';
import { spellingsOf } from './spellings.ts';
import { compoundsOf, phrasesOf, runsOf, wordsOf } from './words.ts';

const MAX_TERM_BYTES = 255;
const MAX_TERMS = 1000;

/**
 * - `username`: the whole username.
 * - `word`: a word of the display name.
 * - `phrase`: text whose every prefix finds the person. It starts at a word of the display name or of the username.
 * - `blanked`: a pattern that finds a word of either despite a slip. The other kinds sort after it, and so stand together.
 */
export type TermKind = 'username' | 'word' | 'phrase' | 'blanked';

export interface SearchTerm {
  kind: TermKind;
  term: Buffer;
  user_id: number;
}

export function toTerm(folded: string): Buffer {
  return Buffer.from(folded).subarray(0, MAX_TERM_BYTES);
}

export function searchTermsOf(person: { id: number; username: string; displayName: string }): SearchTerm[] {
  const { id, username, displayName } = person;
  const key = username.toLowerCase();
  const name = displayName === username ? [] : runsOf(normalize(displayName));
  const usernameRuns = runsOf(username);
  const words = wordsOf(name).flatMap(spellingsOf);
  const compounds = compoundsOf(name).flatMap(spellingsOf);
  const usernameWords = wordsOf(usernameRuns).flatMap(spellingsOf);
  const usernamePhrases = [...usernameWords, ...phrasesOf(usernameRuns).flatMap(spellingsOf)];

  const rowsOf = (kind: TermKind, texts: string[]): SearchTerm[] => {
    // Long texts are cut, which can make two of them the same.
    const terms = new Map([...new Set(texts)].map(toTerm).map((term) => [term.toString('latin1'), term]));
    terms.delete('');
    return [...terms.values()].map((term) => ({ kind, term, user_id: id }));
  };
  return [
    ...rowsOf('username', [key]),
    ...rowsOf('phrase', [
      ...usernamePhrases.filter((phrase) => phrase !== key),
      ...phrasesOf(name).flatMap(spellingsOf),
      ...compounds,
    ]),
    ...rowsOf('word', words),
    ...rowsOf(
      'blanked',
      [...new Set([...usernameWords, ...words, ...compounds])].filter(allowsSlips).flatMap(patternsOf),
    ),
  ].slice(0, MAX_TERMS);
}
