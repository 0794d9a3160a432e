import { setImmediate as nextTurn } from 'node:timers/promises';
import QuickLRU from 'quick-lru';
import { DAY_SECONDS, HOUR_SECONDS, nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import { findIdRange } from '../../ledger/periods.ts';
import type { Calendar } from '../../payments/statement/days.ts';
import { DAYS_SHOWN, type DayCount } from './schemas.ts';

const REMEMBERED_TIME_ZONES = 30;
/** A payment is dated before it commits, and servers' clocks differ a little. */
const SETTLING_SECONDS = 300;

/** Counts each day's payments. It gives no sums, since on a quiet day those would tell a private amount. */
export class DailyPayments {
  readonly #queries: Queries;
  // A past day changes only if a clock is wrong or a backup is restored, and then its count is soon forgotten.
  readonly #pastDays = new QuickLRU<string, number>({
    maxSize: DAYS_SHOWN * REMEMBERED_TIME_ZONES,
    maxAge: HOUR_SECONDS * 1000,
  });

  constructor(queries: Queries) {
    this.#queries = queries;
  }

  async read(calendar: Calendar): Promise<DayCount[]> {
    const now = nowSeconds();
    const todayMs = Date.parse(`${calendar.format(now).slice(0, 10)}T00:00Z`);
    const days: DayCount[] = [];
    for (let daysAgo = DAYS_SHOWN - 1; daysAgo >= 0; daysAgo--) {
      const day = new Date(todayMs - daysAgo * DAY_SECONDS * 1000).toISOString().slice(0, 10);
      const { start, end } = calendar.spanOf('day', day);
      const key = `${start}-${end}`;
      let count = this.#pastDays.get(key);
      if (count === undefined) {
        count = await this.#count(start - 1, end);
        if (end < now - SETTLING_SECONDS) this.#pastDays.set(key, count);
      }
      days.push({ day, count });
    }
    return days;
  }

  async #count(after: number, before: number): Promise<number> {
    // SQLite never yields by itself, and payments should not wait for all of the days.
    await nextTurn();
    const { above, below } = await findIdRange(this.#queries, { after, before });
    if (below === 0) return 0;
    const { count } = await this.#queries
      .selectFrom('ledger_transfers')
      .select(({ fn }) => fn.countAll<number>().as('count'))
      .where('id', '>', above)
      .where('id', '<', below)
      .where('kind', '=', 'payment')
      .where('created_at', '>', after)
      .where('created_at', '<', before)
      .executeTakeFirstOrThrow();
    return count;
  }
}
