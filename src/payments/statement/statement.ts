// An account's statement as CSV: one line for each movement of its money.

import type { Readable } from 'node:stream';
import type { Actor } from '../../actors/actor.ts';
import type { Throttle } from '../../api/heavy-reads.ts';
import type { Queries } from '../../database/dialect.ts';
import { openHistory } from '../../ledger/history.ts';
import { asTextCell } from './cells.ts';
import { asAmountCell, type Separator, streamCsv } from './csv.ts';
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

/**
 * It has the movements that are dated in the period, in the order in which they were made.
 * A shared account's has one more column, with the username of whoever acted for it.
 */
export async function openStatement(
  queries: Queries,
  { accountId, memberId }: Actor,
  { separator, ...days }: StatementQuery,
  throttle: Throttle,
): Promise<Readable> {
  const { calendar, period } = readDays(days);
  const { pages } = await openHistory(queries, accountId, period, LINES_PER_STEP);
  const isShared = memberId !== undefined;

  async function* lines(): AsyncGenerator<unknown[][]> {
    for await (const entries of pages) {
      const movements = await describeEntries(queries, accountId, entries);
      yield movements.map((movement) => [
        ...toLine(movement, calendar, separator),
        ...(isShared ? [asTextCell(movement.by?.username ?? '')] : []),
      ]);
    }
  }
  return streamCsv(isShared ? [...COLUMNS, 'By'] : COLUMNS, lines(), separator, throttle);
}

function toLine(
  { entry, type, note, transaction, other }: DescribedEntry,
  calendar: Calendar,
  separator: Separator,
): unknown[] {
  return [
    calendar.format(entry.created_at),
    transaction?.id ?? '',
    type,
    ...[other?.username ?? '', other?.displayName ?? '', note].map(asTextCell),
    ...[entry.amount, entry.balance_after].map((hundredths) => asAmountCell(hundredths, separator)),
    transaction?.audience ?? '',
    transaction?.key_fingerprint ? 'yes' : 'no',
  ];
}
