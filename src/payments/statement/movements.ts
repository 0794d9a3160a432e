// Every change of an account's balance, with the transaction and the person behind it.
import type { Queries } from '../../database/dialect.ts';
import { isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import type { Entry } from '../../ledger/history.ts';
import { findParties } from '../../people/persons.ts';
import type { Person } from '../../people/schemas.ts';
import { selectVisible } from '../transactions/reading.ts';
import { otherPartyOf, type TransactionRow } from '../transactions/rows.ts';
import type { Movement } from './schemas.ts';

export interface DescribedEntry {
  entry: Entry;
  type: Movement['type'];
  note: string;
  /** These two are absent where the other side is the mint. */
  transaction: TransactionRow | undefined;
  other: Person | undefined;
}

const selectByTransfer = prepared((queries, accountId: Slot<number>, transferIds: Slot<readonly number[]>) =>
  selectVisible(queries, accountId)
    .selectAll()
    .where(isAmong(queries, 'transfer_id', transferIds)),
);

export async function describeEntries(
  queries: Queries,
  accountId: number,
  entries: Entry[],
): Promise<DescribedEntry[]> {
  if (entries.length === 0) return [];
  const rows = await selectByTransfer(
    queries,
    accountId,
    entries.map(({ id }) => id),
  );
  const people = await findParties(
    queries,
    rows.map((row) => otherPartyOf(row, accountId)),
  );
  const byTransfer = new Map(rows.map((row) => [row.transfer_id, row]));
  return entries.map((entry) => {
    const transaction = byTransfer.get(entry.id);
    return {
      entry,
      type: transaction?.action === 'request' ? 'request' : entry.kind,
      note: transaction?.note ?? entry.note ?? '',
      transaction,
      other: transaction && people.get(otherPartyOf(transaction, accountId)),
    };
  });
}
