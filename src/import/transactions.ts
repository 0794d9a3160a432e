import { shorten } from '../api/text.ts';
import { formatCredits, MAX_AMOUNT_HUNDREDTHS, toCredits } from '../ledger/amounts.ts';
import { ACTIONS, STATUSES } from '../payments/schemas.ts';
import type { Content, TransactionRow } from '../payments/transactions/rows.ts';
import { AUDIENCES } from '../people/schemas.ts';
import { type Findings, quoted, type Report } from './findings.ts';
import { isId } from './people.ts';
import type { OldSite } from './source.ts';

// The old site had no limit on notes. They are kept whole up to a length that every database can store, which is far
// above Tessera's own limit.
const MAX_NOTE_CODE_UNITS = 8000;

export type ImportedTransaction = Content &
  Pick<TransactionRow, 'id' | 'status' | 'asked_amount' | 'created_at' | 'completed_at' | 'transfer_id'>;
type OldTransaction = OldSite['transactions'][number];

const among = <T extends string>(choices: readonly T[], text: string | null): T | undefined =>
  choices.find((choice) => choice === text);

export function planTransactions(
  rows: OldTransaction[],
  people: ReadonlyMap<number, unknown>,
  findings: Findings,
  now: number,
): ImportedTransaction[] {
  return rows.flatMap((row) => {
    const report = findings.about('transactions', row.id);
    const converted = convert(row, people, report, now);
    if (typeof converted !== 'string') return converted;
    report('left_out', `${converted} It was from user ${row.actor_id} to user ${row.target_id}.`);
    return [];
  });
}

/** Converts a row, or returns a sentence that says why it must be left out. */
function convert(
  row: OldTransaction,
  people: ReadonlyMap<number, unknown>,
  report: Report,
  now: number,
): ImportedTransaction | string {
  const { id, actor_id, target_id } = row;
  if (!isId(id) || !isId(actor_id) || !isId(target_id)) return 'One of its ids is missing, or not above 0.';
  if (actor_id === target_id) return 'Nobody can pay or ask themself.';
  const action = among(ACTIONS, row.action);
  if (!action) return `The action ${quoted(row.action)} is unknown.`;
  let status = among(STATUSES, row.status);
  if (!status) return `The status ${quoted(row.status)} is unknown.`;
  const amount = toHundredths(row.amount);
  if (!(amount > 0 && amount <= MAX_AMOUNT_HUNDREDTHS))
    return `The amount ${row.amount} is not from 0.01 to 1,000,000,000.`;
  if (toCredits(amount) !== Number(row.amount))
    report('changed', `The amount ${row.amount} is now ${formatCredits(amount)}.`);

  const created_at = readTime('date_created', row.date_created, row.date_completed, report, now);
  let completed_at: number | null = null;
  if (status !== 'pending')
    completed_at = readTime('date_completed', row.date_completed, created_at, report, now);
  else if (action === 'pay' || !people.has(actor_id) || !people.has(target_id)) {
    const why = action === 'pay' ? 'only a request can wait' : 'one of its users is deleted';
    report('changed', `It was pending, and is now cancelled, since ${why}.`);
    [status, completed_at] = ['cancelled', now];
  } else if (row.date_completed !== null) report('changed', 'It is pending, so it has no date_completed.');

  const audience = among(AUDIENCES, row.audience);
  if (!audience) report('changed', `The audience ${quoted(row.audience)} is unknown, so it is now private.`);
  const note = shorten(row.note ?? '', MAX_NOTE_CODE_UNITS, MAX_NOTE_CODE_UNITS);
  if (note !== row.note)
    report(
      'changed',
      row.note === null ? 'It had no note, and has an empty one.' : 'Its very long note is cut short.',
    );
  return {
    id,
    actor_id,
    target_id,
    action,
    status,
    audience: audience ?? 'private',
    amount,
    asked_amount: action === 'request' ? amount : null,
    note,
    created_at,
    completed_at,
    transfer_id: null,
  };
}

// Multiplies by 100 through the exponent in the text, so that 1.005 rounds to 1.01. As a float, 1.005 * 100 is just
// below 100.5.
function toHundredths(text: string | null): number {
  const [digits, exponent = '0'] = String(text).split('e');
  return Math.round(Number(`${digits}e${Number(exponent) + 2}`));
}

/** Replaces a time that is missing or in the future. A future time would sort after payments made since the import. */
function readTime(
  name: string,
  time: number | null,
  fallback: number | null,
  report: Report,
  now: number,
): number {
  const isPast = (candidate: number | null): candidate is number =>
    candidate !== null && candidate >= 0 && candidate <= now;
  if (isPast(time)) return time;
  const meant = isPast(fallback) ? fallback : now;
  report(
    'changed',
    `Its ${name} was ${time ?? 'missing'}, which is no time in the past, and is now ${meant}.`,
  );
  return meant;
}
