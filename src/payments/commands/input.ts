import { blankField, invalidField } from '../../api/errors.ts';
import { checkLength, isBlank } from '../../api/text.ts';
import { parseAmount } from '../../ledger/amounts.ts';

export const MAX_NOTE_CHARACTERS = 280;

/** Gives hundredths. */
export function readAmount(field: string, given: number | string): number {
  const amount = parseAmount(given);
  if (amount) return amount;
  throw invalidField(
    field,
    'be above 0 and at most 1,000,000,000, with a point and at most two decimals, like 12.50',
    { reason: 'not_an_amount' },
  );
}

export function readAmountFromZero(field: string, given: number | string): number {
  const amount = parseAmount(given);
  if (amount !== undefined) return amount;
  throw invalidField(field, 'be from 0 to 1,000,000,000, with a point and at most two decimals, like 12.50', {
    reason: 'not_an_amount_from_zero',
  });
}

export function checkNote(note: string): void {
  if (isBlank(note)) throw blankField('note');
  checkLength('note', note, MAX_NOTE_CHARACTERS);
}
