import { isUsername } from '../../accounts/users/usernames.ts';
import { normalize } from '../../names/fold.ts';
import { spellingsOf } from '../../names/spellings.ts';
import type { Name } from './names.ts';

/** It leaves room for a number that tells two people of one name apart. */
const MAX_SUGGESTED_LENGTH = 44;
const FALLBACK = 'user';

/** As `jose.garcia` for José García. Whether it is free is for the caller to find out. */
export function suggestUsername({ firstName, lastName }: Name): string {
  const parts = [firstName, lastName ?? ''].map(inLatinLetters).filter(Boolean);
  const username = parts
    .join('.')
    .slice(0, MAX_SUGGESTED_LENGTH)
    .replace(/[.-]+$/, '');
  if (isUsername(username)) return username;
  return username ? `${username}.${FALLBACK}` : FALLBACK;
}

/** "van der Berg" becomes "vanderberg", and "Anne-Marie" keeps its hyphen. */
function inLatinLetters(name: string): string {
  const pieces = normalize(name)
    .split(/\p{Pd}/u)
    .map((piece) => {
      const [folded = '', romanized = folded] = spellingsOf(piece);
      return romanized.replace(/[^a-z0-9]/g, '');
    });
  return pieces.filter(Boolean).join('-');
}
