// Reading one account's entries.
import type { Queries } from '../database/dialect.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import { ALL_IDS, findIdRange, type IdRange, isInPeriod, type Period } from './periods.ts';
import type { Transfer } from './transfers.ts';

export interface Entry {
  /** The id of its transfer. */
  id: number;
  kind: Transfer['kind'];
  created_at: number;
  note: string | null;
  by_id: number | null;
  amount: number;
  balance_after: number;
}

export const selectEntries = (queries: Queries, accountId: number | Slot<number>) =>
  queries
    .selectFrom('ledger_entries')
    .innerJoin('ledger_transfers', 'id', 'transfer_id')
    .select(['transfer_id as id', 'kind', 'created_at', 'note', 'by_id', 'amount', 'balance_after'])
    .where('account_id', '=', accountId);

const selectInRange = (direction: 'asc' | 'desc') =>
  prepared((queries, accountId: Slot<number>, range: Slot<IdRange>, limit: Slot<number>) =>
    selectEntries(queries, accountId)
      .where('transfer_id', '>', range.field('above'))
      .where('transfer_id', '<', range.field('below'))
      // PostgreSQL does not carry a bound across the join, and could read the transfers from their start.
      .where('id', '>', range.field('above'))
      .where('id', '<', range.field('below'))
      .orderBy('transfer_id', direction)
      .limit(limit),
  );
export const readOldestEntries = selectInRange('asc');
export const readNewestEntries = selectInRange('desc');

/** The entries in the range, a page at a time and the newest first. */
export async function* walkBack(
  queries: Queries,
  accountId: number,
  { above, below }: IdRange,
  pageSize: number,
): AsyncGenerator<Entry[]> {
  for (let top: number | undefined = below; top !== undefined; ) {
    const entries: Entry[] = await readNewestEntries(queries, accountId, { above, below: top }, pageSize);
    yield entries;
    top = entries[pageSize - 1]?.id;
  }
}

export interface History {
  /** The account's last entry when the history was asked for. Later ones are left out. */
  latest: Entry | undefined;
  /** The entries that are dated in the period, in the order in which they were made. A page may be empty. */
  pages: AsyncIterable<Entry[]>;
}

export async function openHistory(
  queries: Queries,
  accountId: number,
  period: Period,
  pageSize: number,
): Promise<History> {
  const [latest] = await readNewestEntries(queries, accountId, ALL_IDS, 1);
  const range = await findIdRange(queries, period);
  const below = Math.min(range.below, (latest?.id ?? 0) + 1);
  async function* pages(): AsyncGenerator<Entry[]> {
    for (let above: number | undefined = range.above; above !== undefined; ) {
      const entries: Entry[] = await readOldestEntries(queries, accountId, { above, below }, pageSize);
      yield entries.filter(({ created_at }) => isInPeriod(created_at, period));
      above = entries[pageSize - 1]?.id;
    }
  }
  return { latest, pages: pages() };
}
