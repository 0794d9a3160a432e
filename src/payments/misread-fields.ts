// Unknown fields are ignored, and programs rely on that. The few here are refused instead, but only with a value which
// shows that the call would move or ask for money in another way than its caller meant.
import { invalidField } from '../api/errors.ts';
import { isRecord } from '../base/records.ts';
import { parseAmount } from '../ledger/amounts.ts';
import type { RequestAnswer } from './schemas.ts';

type Body = Record<string, unknown>;

const OTHER_NAMES_OF_ACTION = ['Action', 'type', 'kind'];
const NAMES_OF_WEIGHT = ['percent', 'percentage', 'weight', 'share'];

const isGiven = (value: unknown): boolean => value !== undefined && value !== null && value !== '';
const says = (value: unknown, ...words: string[]): boolean =>
  typeof value === 'string' && words.includes(value.toLowerCase());

export function checkSentTransaction(body: Body): void {
  if (Array.isArray(body.shares) && body.shares.length > 0)
    throw invalidField('shares', 'be sent to /transactions/split, since this call is for one person');
  const misnamed = OTHER_NAMES_OF_ACTION.find((name) => says(body[name], 'request'));
  if (misnamed && !isGiven(body.action))
    throw invalidField(misnamed, 'be named action, or this call would pay and not ask');
}

export function checkSentSplit(body: Body): void {
  checkOnlyAsks(body, '');
  const shares: Body[] = Array.isArray(body.shares) ? body.shares.filter(isRecord) : [];
  for (const [place, share] of shares.entries()) {
    const path = `shares.${place}.`;
    checkOnlyAsks(share, path);
    if (isGiven(share.audience) && share.audience !== (body.audience ?? 'private'))
      throw invalidField(`${path}audience`, "not differ from the split's, which all of its requests get");
    const weight = NAMES_OF_WEIGHT.find(
      (name) => typeof share[name] === 'number' && share[name] !== shares[0]?.[name],
    );
    if (weight && !isGiven(share.amount))
      throw invalidField(path + weight, 'be given as an amount, since shares without one are equal');
  }
}

function checkOnlyAsks(fields: Body, path: string): void {
  const misread =
    isGiven(fields.action) && !says(fields.action, 'request', 'split')
      ? 'action'
      : OTHER_NAMES_OF_ACTION.find((name) => says(fields[name], 'pay'));
  if (misread)
    throw invalidField(path + misread, 'be request or left out, since a split only asks for money');
}

/** An approval pays all that was asked. A program may repeat that amount, as one that sends the whole request back does. */
export function checkApprovedAmount({ action, amount }: RequestAnswer, askedHundredths: number): void {
  // Typed languages write 0 for a number that was never set.
  if (action !== 'approve' || !isGiven(amount) || amount === 0) return;
  if (parseAmount(Number(amount)) !== askedHundredths)
    throw invalidField('amount', 'be what was asked or left out, since an approval pays the whole request');
}
