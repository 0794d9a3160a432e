// Turns bytes into text. A file in an old encoding does not say which, so it is read only where its words show it.
import { isUtf8 } from 'node:buffer';
import { refuseOtherText } from './file-kinds.ts';
import { isAccentedHeading } from './headings.ts';
import { unreadable } from './limits.ts';

const USUAL = 'windows-1252';
const OTHER_LATIN = ['windows-1250', 'macintosh'];
const OTHERS = [
  ...OTHER_LATIN,
  'windows-1251',
  'windows-1253',
  'windows-1254',
  'shift_jis',
  'gbk',
  'big5',
  'euc-kr',
];
const HEADING_BYTES = 2048;
const SAMPLE_BYTES = 256 * 1024;
const LETTERS_OF_CONTEXT = 2;

// What words in Latin letters look like when they are read in the wrong encoding.
const GARBLED = new RegExp(
  [
    String.raw`[\x80-\x9f\ufffd]`,
    // Another script, as in "Èâàí".
    String.raw`[^\p{ASCII}\s]{4}`,
    // Japanese, in which every other byte may be a plain letter, as in "ŽR“c".
    String.raw`[ƒˆ˜]|\p{L}[“”•‹›]\p{L}|[‘’“”]\p{No}`,
    // A symbol for a letter, as in "Ma³ecka", "Jos‚" or "L—pez".
    String.raw`(?![\p{ASCII}´‘’“„«‹•·€…\xad])[\p{S}\p{P}\p{No}]\p{Ll}`,
    String.raw`\p{L}{2}(?![\p{ASCII}´°€®™²])[\p{S}\p{No}‚„†‡¡¿]`,
    // A capital within a word, as in "JosŽ" or "MŸller".
    String.raw`\p{Ll}(?!\p{ASCII})\p{Lu}|\p{L}(?!\p{ASCII})\p{Lu}\p{Ll}`,
    // Slavic names, as in "Dvoøák", "Nìmec", "Èerný", "Kamiñski" and "Petroviæ".
    String.raw`ø[áíì]|[áí]ø|[^\P{L}aeiou]ì[a-z]|[èÈ][aeiouáí]|ñ[sc]|iæ(?!\p{L})`,
  ].join('|'),
  'u',
);

// Without `stream`, some releases of Node read Windows-1252 as Latin-1, and lose "Š" and "’".
const decode = (bytes: Uint8Array, encoding: string): string =>
  new TextDecoder(encoding).decode(bytes, { stream: true });

export function textOf(bytes: Uint8Array): string {
  const unicode = utf16Of(bytes) ?? (isUtf8(bytes) ? 'utf-8' : undefined);
  refuseOtherText(decode(bytes.subarray(0, HEADING_BYTES), unicode ?? 'utf-8'));
  return decode(bytes, unicode ?? encodingByHeadings(bytes) ?? encodingByWords(bytes));
}

function utf16Of(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a byte-order mark, every other byte of Latin text is zero.
  const start = bytes.subarray(0, 200);
  const zerosAt = (parity: number) =>
    start.filter((byte, place) => byte === 0 && place % 2 === parity).length;
  if (zerosAt(1) > start.length / 4) return 'utf-16le';
  return zerosAt(0) > start.length / 4 ? 'utf-16be' : undefined;
}

/** "Imię" or "氏名" is a heading only in the right encoding. */
function encodingByHeadings(bytes: Uint8Array): string | undefined {
  const countHeadings = (encoding: string) =>
    decode(bytes.subarray(0, HEADING_BYTES), encoding)
      .split(/[,;|"\t\r\n]/)
      .filter(isAccentedHeading).length;
  const usualCount = countHeadings(USUAL);
  const counts = OTHERS.map(countHeadings);
  const best = Math.max(...counts);
  return best > usualCount ? OTHERS[counts.indexOf(best)] : undefined;
}

function encodingByWords(bytes: Uint8Array): string {
  const whole = decode(bytes, USUAL);
  // Each of these encodings has one byte to a character, so places in the text are places in the file.
  const start = Math.max(0, whole.search(/\P{ASCII}/u) - LETTERS_OF_CONTEXT);
  const garbledIn = (encoding: string) =>
    decode(bytes.subarray(start, start + SAMPLE_BYTES), encoding).search(GARBLED);
  const garbledAt = garbledIn(USUAL);
  if (garbledAt < 0) return USUAL;
  const [fitting, rival] = OTHER_LATIN.filter((encoding) => garbledIn(encoding) < 0);
  if (fitting && !rival) return fitting;
  const line = whole.slice(0, start + garbledAt).split(/\r\n?|\n/).length;
  throw unreadable(
    `The file is in an old encoding, and the letters on line ${line} cannot be read for certain. Save it as "CSV UTF-8" or .xlsx, or copy the names and paste them.`,
    { reason: 'old_encoding', line },
  );
}
