// A page of an account's movements: all of them, or those of some days, or those that a search finds.
import type { Throttle } from '../../api/heavy-reads.ts';
import { rowsToRead } from '../../api/paging.ts';
import { byId } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import { readNewestEntries, walkBack } from '../../ledger/history.ts';
import { ALL_IDS, findIdRange, isInPeriod } from '../../ledger/periods.ts';
import { PAGE_SIZE } from '../schemas.ts';
import { selectVisibleRows, toTransactions } from '../transactions/reading.ts';
import { readDays } from './days.ts';
import { matcherOf } from './movement-search.ts';
import { type DescribedEntry, describeEntries, toMovement } from './movements.ts';
import type { Movement, MovementPage, MovementPaging } from './schemas.ts';

const ENTRIES_PER_STEP = 200;
/** A filter reads the account's own entries in turn, and one call goes through at most this many. */
export const MAX_ENTRIES_PER_CALL = 5000;

interface Found {
  described: DescribedEntry[];
  lastMovementID: number | null;
}

/** The newest first. */
export async function listMovements(
  queries: Queries,
  accountId: number,
  paging: MovementPaging,
  throttle: Throttle,
): Promise<MovementPage> {
  const isFiltered = paging.query || paging.from || paging.to || paging.timeZone;
  const { described, lastMovementID } = isFiltered
    ? await findFiltered(queries, accountId, paging, throttle)
    : await findNewest(queries, accountId, paging);
  const movements = described.map(toMovement);
  return {
    movements: paging.include ? await withTransactions(queries, accountId, movements) : movements,
    pagination: { lastMovementID },
  };
}

async function findNewest(queries: Queries, accountId: number, paging: MovementPaging): Promise<Found> {
  const range = { ...ALL_IDS, below: paging.lastMovementID ?? ALL_IDS.below };
  const entries = await readNewestEntries(queries, accountId, range, rowsToRead(paging.limit, PAGE_SIZE));
  return {
    described: await describeEntries(queries, accountId, entries),
    lastMovementID: entries.at(-1)?.id ?? null,
  };
}

async function findFiltered(
  queries: Queries,
  accountId: number,
  paging: MovementPaging,
  throttle: Throttle,
): Promise<Found> {
  const limit = rowsToRead(paging.limit, PAGE_SIZE);
  const { period } = readDays(paging);
  const matches = matcherOf(paging.query ?? '');
  const { above, below } = await findIdRange(queries, period);
  const range = { above, below: Math.min(below, paging.lastMovementID ?? below) };
  async function* steps() {
    for await (const entries of walkBack(queries, accountId, range, ENTRIES_PER_STEP)) {
      const dated = entries.filter(({ created_at }) => isInPeriod(created_at, period));
      yield { entries, found: (await describeEntries(queries, accountId, dated)).filter(matches) };
    }
  }

  const described: DescribedEntry[] = [];
  let readCount = 0;
  for await (const { entries, found } of throttle.each(steps())) {
    described.push(...found);
    readCount += entries.length;
    const stop = described[limit - 1]?.entry ?? (readCount >= MAX_ENTRIES_PER_CALL && entries.at(-1));
    if (stop) return { described: described.slice(0, limit), lastMovementID: stop.id };
  }
  return { described, lastMovementID: null };
}

async function withTransactions(
  queries: Queries,
  accountId: number,
  movements: Movement[],
): Promise<Movement[]> {
  const ids = movements.flatMap(({ transactionID }) => transactionID ?? []);
  if (ids.length === 0) return movements;
  const rows = await selectVisibleRows(queries, accountId).where('id', 'in', ids).execute();
  const transactions = byId(await toTransactions(queries, accountId, rows));
  return movements.map((movement) => ({
    ...movement,
    transaction: transactions.get(movement.transactionID ?? 0),
  }));
}
