// Reads an amount as people type or paste it. It guesses only where no other reading is an amount.

const MAX_HUNDREDTHS = 100_000_000_000;
// The zero of each script whose digits a keypad gives: Arabic, Persian, Devanagari, Bengali, Thai, Myanmar.
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50, 0x1040];
// In threes, or as in India.
const GROUPED = /^[1-9]\d{0,2}(_\d{3})+$|^[1-9]\d?(_\d\d)+_\d{3}$/;

export interface AmountStyle {
  /** The locale's own: `.` or `,`. */
  decimalMark: string;
  /** What may stand before or after the number. */
  currency: { sign: string; name: string };
}

export type TypedAmount =
  | { hundredths: number }
  /** In hundredths. The person has to say which they mean. */
  | { choices: number[] }
  | { problem: string };

export function decimalMarkOf(locale?: string): string {
  return (1.5).toLocaleString(locale).includes(',') ? ',' : '.';
}

/** Text that reads as this amount in every locale. */
export function toTyped(hundredths: number, decimalMark: string): string {
  return (hundredths / 100).toFixed(2).replace('.', decimalMark);
}

/** Zero is an amount here. */
export function readTypedAmount(typed: string, { decimalMark, currency }: AmountStyle): TypedAmount {
  const text = tidy(typed, currency);
  const example = toTyped(1250, decimalMark);
  if (/^[-−–]\s*\d/.test(text)) return { problem: 'An amount cannot be below 0.' };
  const at = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
  const mark = text.charAt(at);
  const asDecimal = at < 0 ? undefined : toHundredths(text.slice(0, at), text.slice(at + 1), mark);
  const asWhole = toHundredths(text, '');

  const readings = [asWhole, asDecimal].filter((reading) => reading !== undefined);
  const [first] = readings;
  if (first === undefined) {
    const isTooFine = /^[\d_.,]*[.,]\d{3,}$/.test(text);
    return {
      problem: isTooFine ? 'An amount has at most two decimals.' : `Enter an amount, like ${example}.`,
    };
  }
  if (first > MAX_HUNDREDTHS) return { problem: 'An amount can be at most one billion.' };
  // "1.234" from someone whose decimal mark this is may be a slip of the finger.
  const mayBeSlip = asWhole !== undefined && mark === decimalMark && text.indexOf(mark) === at;
  return readings.length > 1 || mayBeSlip ? { choices: readings } : { hundredths: first };
}

/** Gives ASCII digits and marks, with `_` for whatever can only group. */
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
