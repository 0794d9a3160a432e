// Unknown fields are ignored, and programs rely on that. The few here are refused instead, but only with a value which
// shows that the call would move or ask for money in another way than its caller meant.
import { invalidField } from '../api/errors.ts';
import { isRecord } from '../base/records.ts';
import { AUDIENCES, type Audience } from '../people/schemas.ts';
import type { RequestAnswer } from './schemas.ts';

type Body = Record<string, unknown>;

const OTHER_NAMES_OF_ACTION = ['Action', 'type', 'kind'];

const isGiven = (value: unknown): boolean => value !== undefined && value !== null && value !== '';
const says = (value: unknown, ...words: string[]): boolean =>
  typeof value === 'string' && words.includes(value.toLowerCase());
const widthOf = (audience: unknown): number => AUDIENCES.indexOf(audience as Audience);

/** @param path Where standing orders of this kind are made. */
export const refuseScheduleFor =
  (path: string) =>
  ({ schedule }: Body): void => {
    if (isRecord(schedule) && (isGiven(schedule.start) || isGiven(schedule.every)))
      throw invalidField('schedule', `be sent to ${path}, since this call acts at once`);
  };

const checkUnscheduled = refuseScheduleFor('/standing-orders');

export function checkSentTransaction(body: Body): void {
  checkUnscheduled(body);
  checkSentPayment(body);
}

/** For a payment or a request, whether it is made now or by a standing order. */
export function checkSentPayment(body: Body): void {
  if (Array.isArray(body.shares) && body.shares.length > 0)
    throw invalidField('shares', 'be sent to /transactions/split, since this call is for one person');
  const misnamed = OTHER_NAMES_OF_ACTION.find((name) => says(body[name], 'request'));
  if (misnamed && !isGiven(body.action))
    throw invalidField(misnamed, 'be named action, or this call would pay and not ask');
}

export function checkSentSplit(body: Body): void {
  checkUnscheduled(body);
  checkOnlyAsks(body, '');
  const shares: Body[] = Array.isArray(body.shares) ? body.shares.filter(isRecord) : [];
  for (const [place, share] of shares.entries()) {
    const path = `shares.${place}.`;
    checkOnlyAsks(share, path);
    if (widthOf(share.audience) >= 0 && widthOf(share.audience) < widthOf(body.audience))
      throw invalidField(
        `${path}audience`,
        "not be narrower than the split's, which all of its requests get",
      );
  }
}

function checkOnlyAsks(fields: Body, path: string): void {
  const misread = ['action', ...OTHER_NAMES_OF_ACTION].find((name) =>
    says(fields[name], 'pay', 'payment', 'send'),
  );
  if (misread)
    throw invalidField(path + misread, 'be request or left out, since a split only asks for money');
}

/** An approval pays all that was asked, so whoever names a smaller amount would pay more than they meant. */
export function checkApprovedAmount({ action, amount }: RequestAnswer, askedHundredths: number): void {
  const named = Number(amount);
  if (action === 'approve' && named > 0 && Math.round(named * 100) < askedHundredths)
    throw invalidField('amount', 'not be less than was asked, since an approval pays the whole request');
}
