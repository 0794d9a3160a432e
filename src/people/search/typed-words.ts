// What a query is looked up as.
import { bareUsername } from '../../accounts/users/usernames.ts';
import { fold, isAscii, normalize } from '../../names/fold.ts';
import { toTerm } from '../../names/search-terms.ts';
import { probesOf } from '../../names/slips.ts';
import { spellingsOf } from '../../names/spellings.ts';
import { typedWordsOf, withoutHyphens } from '../../names/words.ts';

const PHONETIC_SCRIPT = /[\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u;
const MAX_CHARACTER_BYTES = 4;
// No UTF-8 text has the last byte, so it sorts after every term that shares a prefix.
const [LOWEST_BYTE, HIGHEST_BYTE] = [Buffer.of(0), Buffer.of(0xff)];

export interface TermRange {
  from: Buffer;
  below: Buffer;
}

/** A slip touches at most two neighbours, so it leaves whole what is before the middle character or what is after it. */
interface Outline {
  head: TermRange;
  tail: Buffer;
  minBytes: number;
  maxBytes: number;
}

function rangeOf(text: string, end: Buffer): TermRange {
  const from = toTerm(text);
  return { from, below: Buffer.concat([from, end]) };
}

export class TypedWord {
  /** Folded. */
  readonly text: string;
  readonly prefix: TermRange;
  readonly outline: Outline;

  constructor(text: string) {
    this.text = text;
    this.prefix = rangeOf(text, HIGHEST_BYTE);
    const characters = [...text];
    const middle = Math.floor((characters.length - 1) / 2);
    const slack = isAscii(text) ? 1 : MAX_CHARACTER_BYTES;
    this.outline = {
      head: rangeOf(characters.slice(0, middle).join(''), HIGHEST_BYTE),
      tail: toTerm(characters.slice(middle + 1).join('')),
      minBytes: this.prefix.from.length - slack,
      maxBytes: this.prefix.from.length + slack,
    };
  }

  get exact(): TermRange {
    return rangeOf(this.text, LOWEST_BYTE);
  }

  get probes(): Buffer[] {
    return probesOf(this.text).map(toTerm);
  }
}

export interface TypedQuery {
  /** With its punctuation, as the start of a username. */
  username: TermRange;
  /** All of its words as one. */
  phrase: TypedWord;
  /** Its different words, the longest first. */
  words: TypedWord[];
}

/**
 * The query as it was typed, then in Latin letters if its script shows how it sounds, and then with each hyphenated
 * word as one. A blank query has no reading.
 */
export function readingsOf(query: string): TypedQuery[] {
  const text = bareUsername(normalize(query));
  const spellings = PHONETIC_SCRIPT.test(text) ? spellingsOf(text) : [fold(text)];
  // A query of one word is also read as one phrase, which has no hyphens.
  const closedUp = text.includes(' ') ? [withoutHyphens(fold(text))] : [];
  return [...new Set([...spellings, ...closedUp])].filter((reading) => reading !== '').map(readFolded);
}

function readFolded(text: string): TypedQuery {
  const words = typedWordsOf(text);
  return {
    username: rangeOf(text, HIGHEST_BYTE),
    phrase: new TypedWord(words.join('') || text),
    words: [...new Set(words)]
      .sort((left, right) => right.length - left.length)
      .map((word) => new TypedWord(word)),
  };
}
