// An account's statement as CSV: one line for each movement of its money.
import { Readable } from 'node:stream';
import { stringify } from 'csv-stringify/sync';
import type { Throttle } from '../../api/heavy-reads.ts';
import type { Queries } from '../../database/dialect.ts';
import { formatCredits } from '../../ledger/amounts.ts';
import { openHistory } from '../../ledger/history.ts';
import { asTextCell } from './cells.ts';
import { type Calendar, readDays } from './days.ts';
import { type DescribedEntry, describeEntries } from './movements.ts';
import type { StatementQuery } from './schemas.ts';

// Scripts read these by position, so new ones go last.
const COLUMNS = [
  'Date',
  'Transaction',
  'Type',
  'Username',
  'Name',
  'Note',
  'Amount',
  'Balance',
  'Audience',
  'Signed',
];

const LINES_PER_STEP = 200;

/** It has the movements that are dated in the period, in the order in which they were made. */
export async function openStatement(
  queries: Queries,
  accountId: number,
  { separator, ...days }: StatementQuery,
  throttle: Throttle,
): Promise<Readable> {
  const { calendar, period } = readDays(days);
  const { pages } = await openHistory(queries, accountId, period, LINES_PER_STEP);

  const [delimiter, point] = separator === 'semicolon' ? [';', ','] : [',', '.'];
  const format = { delimiter, record_delimiter: 'windows', quoted_match: /[;\t\r\n]|,(?!\d\d$)/ };
  async function* pieces(): AsyncGenerator<string> {
    // Without the byte-order mark, Excel takes the file for the local code page.
    yield stringify([COLUMNS], { ...format, bom: true });
    for await (const entries of pages) {
      const movements = await describeEntries(queries, accountId, entries);
      yield stringify(
        movements.map((movement) => toLine(movement, calendar, point)),
        format,
      );
    }
  }
  return Readable.from(throttle.each(pieces()), { objectMode: false });
}

function toLine(
  { entry, type, note, transaction, other }: DescribedEntry,
  calendar: Calendar,
  point: string,
): unknown[] {
  return [
    calendar.format(entry.created_at),
    transaction?.id ?? '',
    type,
    ...[other?.username ?? '', other?.displayName ?? '', note].map(asTextCell),
    ...[entry.amount, entry.balance_after].map((hundredths) => formatCredits(hundredths).replace('.', point)),
    transaction?.audience ?? '',
    transaction?.key_fingerprint ? 'yes' : 'no',
  ];
}
