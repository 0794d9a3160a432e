// Every change of an account's balance, with the transaction and the person behind it.

import type { Queries } from '../../database/dialect.ts';
import { isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import { toCredits } from '../../ledger/amounts.ts';
import type { Entry } from '../../ledger/history.ts';
import { findParties } from '../../people/persons.ts';
import type { Person } from '../../people/schemas.ts';
import { byIdsOf, selectVisible } from '../transactions/reading.ts';
import { byIdOf, otherPartyOf, type TransactionRow } from '../transactions/rows.ts';
import type { Movement } from './schemas.ts';

export interface DescribedEntry {
  entry: Entry;
  type: Movement['type'];
  note: string;
  /** These two are absent where the other side is the mint. */
  transaction: TransactionRow | undefined;
  other: Person | undefined;
  /** The organiser who ordered it, or the member who acted for this shared account. */
  by: Person | undefined;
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
  const people = await findParties(queries, [
    ...rows.map((row) => otherPartyOf(row, accountId)),
    ...byIdsOf(rows, accountId),
    ...entries.flatMap(({ by_id }) => by_id ?? []),
  ]);
  const byTransfer = new Map(rows.map((row) => [row.transfer_id, row]));
  return entries.map((entry) => {
    const transaction = byTransfer.get(entry.id);
    const byId = transaction ? byIdOf(transaction, accountId) : entry.by_id;
    return {
      entry,
      type: transaction?.action === 'request' ? 'request' : entry.kind,
      note: transaction?.note ?? entry.note ?? '',
      transaction,
      other: transaction && people.get(otherPartyOf(transaction, accountId)),
      by: byId === null ? undefined : people.get(byId),
    };
  });
}

export function toMovement({ entry, type, note, transaction, other, by }: DescribedEntry): Movement {
  return {
    id: entry.id,
    type,
    amount: toCredits(entry.amount),
    balance: toCredits(entry.balance_after),
    note,
    date: entry.created_at,
    other,
    by,
    transactionID: transaction?.id,
  };
}
