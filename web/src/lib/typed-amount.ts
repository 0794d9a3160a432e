// Parses an amount as people type or paste it. Where the text could mean two different amounts, it returns both.
import { t } from './language/messages.ts';

const MAX_HUNDREDTHS = 100_000_000_000;
// The zero of each script whose digits a keypad gives: Arabic, Persian, Devanagari, Bengali, Thai, Myanmar.
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50, 0x1040];
// Digits grouped in threes (1_234_567), or in the Indian way (12_34_567).
const GROUPED = /^[1-9]\d{0,2}(_\d{3})+$|^[1-9]\d?(_\d\d)+_\d{3}$/;

export interface AmountStyle {
  /** The locale's decimal mark: `.` or `,`. */
  decimalMark: string;
  /** The currency's sign and name, either of which may be typed before or after the number. */
  currency: { sign: string; name: string };
}

export type TypedAmount =
  | { hundredths: number }
  /** The text is ambiguous. These are its possible values in hundredths, for the person to choose from. */
  | { choices: number[] }
  | { problem: string };

export function decimalMarkOf(locale?: string): string {
  return (1.5).toLocaleString(locale).includes(',') ? ',' : '.';
}

/** Formats hundredths as text that `readTypedAmount` reads as the same amount in every locale. */
export function toTyped(hundredths: number, decimalMark: string): string {
  return (hundredths / 100).toFixed(2).replace('.', decimalMark);
}

/** Accepts zero. A caller that needs a positive amount checks for that itself. */
export function readTypedAmount(typed: string, { decimalMark, currency }: AmountStyle): TypedAmount {
  const text = tidy(typed, currency);
  const example = toTyped(1250, decimalMark);
  if (/^[-−–]\s*\d/.test(text)) return { problem: t('An amount cannot be below 0.') };
  const at = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
  const mark = text.charAt(at);
  const asDecimal = at < 0 ? undefined : toHundredths(text.slice(0, at), text.slice(at + 1), mark);
  const asWhole = toHundredths(text, '');

  const readings = [asWhole, asDecimal].filter((reading) => reading !== undefined);
  const [first] = readings;
  if (first === undefined) {
    const isTooFine = /^[\d_.,]*[.,]\d{3,}$/.test(text);
    return {
      problem: isTooFine
        ? t('An amount has at most two decimals.')
        : t('Enter an amount, like {example}.', { example }),
    };
  }
  if (first > MAX_HUNDREDTHS) return { problem: t('An amount can be at most one billion.') };
  // Where the point is the decimal mark, "1.234" may be a mistyped 1.23 rather than 1234, so ask.
  const mayBeSlip = asWhole !== undefined && mark === decimalMark && text.indexOf(mark) === at;
  return readings.length > 1 || mayBeSlip ? { choices: readings } : { hundredths: first };
}

/** Normalises the text to ASCII digits and marks. Spaces and apostrophes, which can only group digits, become `_`. */
function tidy(typed: string, { sign, name }: AmountStyle['currency']): string {
  const fold = (text: string): string =>
    text
      .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
      .replace(/\p{Cf}/gu, '')
      .trim()
      .toLowerCase();
  let text = fold(typed);
  for (const label of [name, sign, '¤'].map(fold).sort((one, other) => other.length - one.length)) {
    // The point in "Rs. 500" is no decimal mark.
    if (/\p{L}$/u.test(label) && text.startsWith(`${label}.`)) text = text.slice(label.length + 1).trim();
    else if (text.startsWith(label)) text = text.slice(label.length).trim();
    else if (text.endsWith(label)) text = text.slice(0, -label.length).trim();
  }
  return text
    .replace(/\p{Nd}/gu, toAsciiDigit)
    .replaceAll('_', '?')
    .replace(/[٫。]/g, '.')
    .replace(/(?<=\d)[.,][-–—]+$/, '')
    .replace(/\s*([.,])\s*/g, '$1')
    .replace(/\s+|['’٬]/g, '_');
}

function toAsciiDigit(digit: string): string {
  const value = ZEROS.map((zero) => digit.charCodeAt(0) - zero).find((offset) => offset >= 0 && offset <= 9);
  return String(value ?? digit);
}

function toHundredths(whole: string, fraction: string, decimalMark = ''): number | undefined {
  const groupMarks = new Set(whole.replace(/\d/g, ''));
  const isWellFormed =
    groupMarks.size === 0 ||
    (groupMarks.size === 1 && !groupMarks.has(decimalMark) && GROUPED.test(whole.replace(/[.,]/g, '_')));
  if (!isWellFormed || !/^\d{0,2}0*$/.test(fraction) || whole + fraction === '') return undefined;
  return Number(whole.replace(/\D/g, '') + fraction.padEnd(2, '0').slice(0, 2));
}
