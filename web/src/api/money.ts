import type { Site } from '../../../src/client/index.ts';
import { formatAmount } from '../lib/format-amount.ts';
import { formatList, t } from '../lib/language/messages.ts';
import { decimalMarkOf, readTypedAmount, type TypedAmount, toTyped } from '../lib/typed-amount.ts';

const decimalMark = decimalMarkOf();

export interface Money {
  formatMoney(credits?: number): string;
  /** Formats an amount as the text of an input field, with no currency sign or grouping. */
  formatForInput(credits: number): string;
  readAmount(typed: string): TypedAmount;
  /** The typed amount in hundredths, or `undefined` if it is invalid or ambiguous. */
  hundredthsOf(typed: string): number | undefined;
  /** The error message for a typed amount, for a field that has no room to offer the choices of an ambiguous one. */
  amountErrorOf(typed: string): string | undefined;
}

/** Amounts in the site's currency and the browser's locale. */
export function moneyIn(currency: Site['currency']): Money {
  const readAmount = (typed: string): TypedAmount => readTypedAmount(typed, { decimalMark, currency });
  const formatForInput = (credits: number): string => toTyped(Math.round(credits * 100), decimalMark);
  return {
    formatMoney: (credits = 0) => formatAmount(credits, currency.sign),
    formatForInput,
    readAmount,
    hundredthsOf(typed) {
      const reading = readAmount(typed);
      return 'hundredths' in reading ? reading.hundredths : undefined;
    },
    amountErrorOf(typed) {
      const reading = readAmount(typed);
      if ('problem' in reading) return reading.problem;
      if (!('choices' in reading)) return undefined;
      const amounts = reading.choices.map((choice) => toTyped(choice, decimalMark));
      return t('“{typed}” is unclear. Type {amounts}.', {
        typed: typed.trim(),
        amounts: formatList(amounts, 'disjunction'),
      });
    },
  };
}
