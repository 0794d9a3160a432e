import type { Throttle } from '../../api/heavy-reads.ts';
import { rowsToRead } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import { findIdRange, isInPeriod } from '../../ledger/periods.ts';
import { findOwnBlocks } from '../../people/blocks.ts';
import { type FeedQuery, PAGE_SIZE, type Transaction, type TransactionPage } from '../schemas.ts';
import type { Activity } from './activity.ts';
import { findCursorAt, transferBoundOf } from './cursors.ts';
import { readTransactions } from './page.ts';
import { ActivityScan } from './scan.ts';
import { findSources, isWorthReading, withBlocks } from './sources.ts';

// A block may hide a few, and a second step would cost more than these do.
const SPARE_ROWS = 2;
/** A page that needs more steps is a heavy read from then on. */
const LIGHT_STEPS = 3;
/** With 1,000 rows a step, a page passes over about 250,000 hidden ones. */
const MAX_STEPS = 256;

/** Settled transactions, in the order of their transfers, the latest first. `memberId` is who acts for a shared account. */
export async function readFeed(
  queries: Queries,
  viewerId: number,
  { memberId, ...query }: FeedQuery & { memberId?: number },
  throttle: Throttle,
  maxSteps = MAX_STEPS,
): Promise<TransactionPage> {
  const limit = rowsToRead(query.limit, PAGE_SIZE);
  const period = await findIdRange(queries, query);
  const bound = await transferBoundOf(queries, viewerId, query.lastTransactionID, throttle);
  const range = { above: period.above, below: Math.min(period.below, bound) };
  const sources = withBlocks(
    await findSources(queries, viewerId, query, range.below),
    viewerId,
    await findOwnBlocks(queries, memberId),
  );
  const scan = new ActivityScan(queries, sources, range, limit + SPARE_ROWS);

  const data: Transaction[] = [];
  const candidates: Activity[] = [];
  let steps = 0;
  while (data.length < limit) {
    while (data.length + candidates.length < limit && !scan.isOver && steps < maxSteps) {
      const found = await (++steps <= LIGHT_STEPS ? scan.step() : throttle.step(() => scan.step()));
      for (const row of found)
        if (isWorthReading(row, viewerId, sources.circle) && isInPeriod(row.completed_at, query))
          candidates.push(row);
    }
    if (candidates.length === 0) break;
    // This gives fewer only if something was hidden a moment ago.
    const wanted = candidates.splice(0, limit - data.length);
    data.push(...(await readTransactions(queries, viewerId, sources.circle, wanted)));
  }
  if (data.length > 0 || scan.isOver)
    return { data, pagination: { lastTransactionID: data.at(-1)?.id ?? null } };
  return {
    data,
    pagination: { lastTransactionID: await findCursorAt(queries, viewerId, scan.remaining.below) },
  };
}
