// What organisers may see of the ledger, as CSV: the mint's movements, and the transactions that are disclosed to them.
// It has no running balances, from which the amounts of other payments would follow.
import type { Readable } from 'node:stream';
import type { Actor } from '../../actors/actor.ts';
import type { Throttle } from '../../api/heavy-reads.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { findIdRange, type IdRange, isInPeriod, type Period } from '../../ledger/periods.ts';
import { MINT } from '../../ledger/transfers.ts';
import { asTextCell } from '../../payments/statement/cells.ts';
import { asAmountCell, streamCsv } from '../../payments/statement/csv.ts';
import { readDays } from '../../payments/statement/days.ts';
import { payerAndPayeeOf } from '../../payments/transactions/rows.ts';
import { disclosed, staffSeeAmountOf } from '../../payments/transactions/visibility.ts';
import { findParties } from '../../people/persons.ts';
import type { Person } from '../../people/schemas.ts';
import { recordDownload } from './recording.ts';
import type { MovementsQuery } from './schemas.ts';

// Scripts read these by position, so new ones go last.
const COLUMNS = [
  'Date',
  'Transaction',
  'Type',
  'From username',
  'From name',
  'To username',
  'To name',
  'Note',
  'Amount',
  'By',
];

const TRANSFERS_PER_STEP = 400;
/** Without an organiser's name, these came from the command line. The other kinds need nobody's order. */
const ORDERED_TYPES = ['grant', 'charge', 'undo', 'reset'];

interface SiteMovement {
  transferId: number;
  time: number;
  transactionId?: number;
  type: string;
  /** The payer, then the payee. */
  partyIds: number[];
  note: string;
  /** Absent where organisers may not know it. */
  hundredths: number | undefined;
  byId: number | null;
}

export async function openMovements(
  database: Database,
  actor: Actor,
  { separator, ...days }: MovementsQuery,
  throttle: Throttle,
): Promise<Readable> {
  const { queries } = database;
  const { calendar, period } = readDays(days);
  await recordDownload(database, actor, { action: 'movements_downloaded' });
  async function* lines(): AsyncGenerator<unknown[][]> {
    for await (const movements of walk(queries, period)) {
      const ids = new Set(movements.flatMap(({ partyIds, byId }) => [...partyIds, byId ?? MINT]));
      const people = await findParties(queries, [...ids]);
      yield movements.map((movement) => [
        calendar.format(movement.time),
        movement.transactionId ?? '',
        movement.type,
        ...[...movement.partyIds.flatMap((id) => namesOf(people.get(id))), movement.note].map(asTextCell),
        movement.hundredths === undefined ? '' : asAmountCell(movement.hundredths, separator),
        asTextCell(ordererOf(movement, people)),
      ]);
    }
  }
  return streamCsv(COLUMNS, lines(), separator, throttle);
}

const namesOf = (person: Person | undefined): string[] =>
  person ? [person.username, person.displayName] : ['', 'The mint'];

function ordererOf({ byId, type }: SiteMovement, people: ReadonlyMap<number, Person>): string {
  const organiser = people.get(byId ?? MINT);
  if (organiser) return organiser.username || organiser.displayName;
  return ORDERED_TYPES.includes(type) ? 'Command line' : '';
}

/** In the order in which they were made, up to the transfer that was the last at the start. A step may give none. */
async function* walk(queries: Queries, period: Period): AsyncGenerator<SiteMovement[]> {
  const range = await findIdRange(queries, period);
  const transfers = queries.selectFrom('ledger_transfers').select('id');
  const latest = await transfers.orderBy('id', 'desc').limit(1).executeTakeFirst();
  const end = Math.min(range.below, (latest?.id ?? 0) + 1);
  for (let { above } = range; above + 1 < end; above += TRANSFERS_PER_STEP) {
    const step = { above, below: Math.min(above + TRANSFERS_PER_STEP + 1, end) };
    yield [...(await readOfMint(queries, step)), ...(await readDisclosed(queries, step))]
      .filter(({ time }) => isInPeriod(time, period))
      .sort((left, right) => left.transferId - right.transferId);
  }
}

async function readOfMint(queries: Queries, { above, below }: IdRange): Promise<SiteMovement[]> {
  const rows = await queries
    .selectFrom('ledger_transfers')
    .innerJoin('ledger_entries', 'transfer_id', 'id')
    .select(['id', 'kind', 'created_at', 'note', 'by_id', 'account_id', 'amount'])
    .where('kind', '<>', 'payment')
    .where('account_id', '<>', MINT)
    // PostgreSQL does not carry a bound across the join.
    .where((eb) => eb.between('id', above + 1, below - 1))
    .where((eb) => eb.between('transfer_id', above + 1, below - 1))
    .execute();
  return rows.map((row) => ({
    transferId: row.id,
    time: row.created_at,
    type: row.kind,
    partyIds: row.amount < 0 ? [row.account_id, MINT] : [MINT, row.account_id],
    note: row.note ?? '',
    hundredths: Math.abs(row.amount),
    byId: row.by_id,
  }));
}

/** What an organiser sees only as a member, such as a friend's payment, is theirs and stays out of the site's file. */
async function readDisclosed(queries: Queries, { above, below }: IdRange): Promise<SiteMovement[]> {
  const rows = await queries
    .selectFrom('transactions')
    .selectAll()
    .where((eb) => eb.between('transfer_id', above + 1, below - 1))
    .where(disclosed)
    .execute();
  return rows.map((row) => ({
    transferId: Number(row.transfer_id),
    time: Number(row.completed_at),
    transactionId: row.id,
    type: row.by_id === null ? { pay: 'payment', request: 'request' }[row.action] : 'reversal',
    partyIds: payerAndPayeeOf(row),
    note: row.note,
    hundredths: staffSeeAmountOf(row, true) ? row.amount : undefined,
    byId: row.by_id,
  }));
}
