// Removes from text the differences that someone who types a name does not think of.
import anyAscii from 'any-ascii';

// Some apostrophes count as letters, and normalising turns the acute accent into a space.
const APOSTROPHE = /[`´‘’‛′\u02b9-\u02bf׳]/g;
const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\u0640]/gu;
// Accents, and the vowel marks of Arabic and Hebrew. The marks of kana, Thai and Indic scripts are part of the spelling.
const OPTIONAL_MARK = /(?![\u3099\u309a])(?=\p{M})[\p{sc=Inherited}\p{sc=Arabic}\p{sc=Hebrew}]/gu;
const SPECIAL_LATIN_LETTER = /(?![a-z])\p{sc=Latin}/gu;
const KATAKANA = /[ァ-ヶ]/g;
const KATAKANA_TO_HIRAGANA = -0x60;
const NOT_ASCII = /\P{ASCII}/u;

/** Replaces each key of the table by its value. The longest key wins. */
export function replacing(table: Record<string, string>): (text: string) => string {
  const keys = Object.keys(table).sort((left, right) => right.length - left.length);
  const pattern = new RegExp(keys.join('|'), 'g');
  return (text) => text.replace(pattern, (key) => table[key] as string);
}

// Letters that keyboards and writers use for one another.
const unifyLetters = replacing({ ς: 'σ', ґ: 'г', ٱ: 'ا', ة: 'ه', ى: 'ي', ی: 'ي', ک: 'ك' });

export const isAscii = (text: string): boolean => !NOT_ASCII.test(text);

/** Unifies widths, ligatures and apostrophes, and drops what is invisible. It keeps letter case and accents. */
export function normalize(text: string): string {
  return text.replace(APOSTROPHE, "'").normalize('NFKC').replace(INVISIBLE, '');
}

export function toHiragana(text: string): string {
  return text.replace(KATAKANA, (kana) => String.fromCharCode(kana.charCodeAt(0) + KATAKANA_TO_HIRAGANA));
}

/**
 * Normalised text in lower case, without accents and in its own script. Latin letters become those from a to z. Hangul
 * stays decomposed, so that a syllable which is half typed is a prefix of the whole one.
 */
export function fold(text: string): string {
  if (isAscii(text)) return text.toLowerCase();
  // Upper case comes first, so that "ß" meets "SS" and "ı" meets "I".
  const lower = text.normalize('NFKD').replace(OPTIONAL_MARK, '').toUpperCase().toLowerCase();
  const plain = lower.replace(SPECIAL_LATIN_LETTER, (letter) => anyAscii(letter).toLowerCase());
  return unifyLetters(toHiragana(plain));
}
