// The scripts of India leave the vowel "a" unwritten, and any-ascii does not supply it: it reads "शर्मा" as "srma".
import { replacing } from './fold.ts';

// Unicode gives Devanagari and the eight scripts after it one layout, up to the virama.
const SISTER_LETTER = /[\u0980-\u0d7f]/g;
const [DEVANAGARI_START, BLOCK_SIZE, LAST_SHARED_PLACE] = [0x900, 0x80, 0x4d];

const CONSONANT = '[\u0915-\u0939]\u093c?';
const VIRAMA = '\u094d';
const ENDS_ITS_VOWEL = '[\u093c\u093e-\u094d]';
/** The "a" is silent at the end of a word, except after two consonants. */
const CONSONANT_WITH_A = new RegExp(
  `${CONSONANT}(?!${ENDS_ITS_VOWEL})(?=[\\p{L}\\p{M}])|(?<=${VIRAMA})${CONSONANT}(?![\\p{L}\\p{M}])`,
  'gu',
);

// Tamil has one letter for "s" and "ch", and a name mostly starts with the first.
const readTamil = replacing({ ச: 'ஸ' });
const readAsInNames = replacing({ श: 'sh', ष: 'sh', च: 'ch', 'ृ': 'ri', 'ंह': 'ngh', 'ं': 'n' });

function toDevanagari(letter: string): string {
  const place = letter.charCodeAt(0) % BLOCK_SIZE;
  return place <= LAST_SHARED_PLACE ? String.fromCharCode(DEVANAGARI_START + place) : letter;
}

/** Prepares such text to be read letter by letter. Any other text stays as it is. */
export function voiceIndic(text: string): string {
  return readAsInNames(readTamil(text).replace(SISTER_LETTER, toDevanagari).replace(CONSONANT_WITH_A, '$&a'));
}
