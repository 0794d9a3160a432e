// An account's balance over time, in few enough points for a chart however many entries it has.
import { invalidField } from '../../api/errors.ts';
import type { Throttle } from '../../api/heavy-reads.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { type Entry, openHistory, readOldestEntries, walkBack } from '../../ledger/history.ts';
import { ALL_IDS, findIdRange } from '../../ledger/periods.ts';
import { readDays } from './days.ts';
import type { BalanceHistory, BalanceHistoryQuery } from './schemas.ts';

const MAX_PARTS = 200;
const ENTRIES_PER_STEP = 1000;

/** The balance after the `count`th movement of a part, less the balance with which the part began. */
interface Mark {
  count: number;
  date: number;
  change: number;
}

/** What is kept of the movements in one part of the period. */
class Part {
  last: Mark = { count: 0, date: 0, change: 0 };
  #high = this.last;
  #low = this.last;

  add(date: number, amount: number): void {
    const { count, change } = this.last;
    this.last = { count: count + 1, date: Math.max(this.last.date, date), change: change + amount };
    if (this.last.change > this.#high.change) this.#high = this.last;
    if (this.last.change < this.#low.change) this.#low = this.last;
  }

  /** The last, and before it the highest and the lowest if they are beyond both ends. */
  get marks(): Mark[] {
    const extremes = [this.#high, this.#low].filter(
      ({ change }) => change !== 0 && change !== this.last.change,
    );
    return [...extremes.sort((left, right) => left.count - right.count), this.last];
  }
}

/** For as much of the period as lies between the account's first entry and now. The opening balance is no movement. */
export async function readBalanceCurve(
  queries: Queries,
  accountId: number,
  query: BalanceHistoryQuery,
  throttle: Throttle,
): Promise<BalanceHistory> {
  const days = readDays(query).period;
  if (query.from && query.after !== undefined) throw invalidField('after', 'be left out beside a first day');
  const period = { after: days.after ?? query.after, before: days.before };
  const [first] = await readOldestEntries(queries, accountId, ALL_IDS, 1);
  const end = Math.min((period.before ?? Infinity) - 1, nowSeconds());
  const asked = days.after === undefined ? (query.after ?? 0) : days.after + 1;
  const start = Math.min(Math.max(asked, first?.created_at ?? end), end);
  const partSeconds = Math.floor((end - start) / MAX_PARTS) + 1;

  const parts = new Map<number, Part>();
  let [received, paid] = [0, 0];
  let last: Entry | undefined;
  const { latest, pages } = await openHistory(queries, accountId, period, ENTRIES_PER_STEP);
  for await (const entries of throttle.each(pages)) {
    last = entries.at(-1) ?? last;
    for (const { kind, created_at, amount } of entries) {
      if (kind === 'opening') continue;
      // A wrong clock may have dated it before the account's first entry, or in the future.
      const date = Math.min(Math.max(created_at, start), end);
      const place = Math.floor((date - start) / partSeconds);
      const part = parts.get(place) ?? new Part();
      parts.set(place, part);
      part.add(date, amount);
      if (amount > 0) received += amount;
      else paid -= amount;
    }
  }
  const closing =
    period.before === undefined
      ? latest
      : (last ?? (await findLastEntryBefore(queries, accountId, period.before, throttle)));

  let balance = (closing?.balance_after ?? 0) - received + paid;
  const points = [{ date: start, balance: toCredits(balance) }];
  for (const part of [...parts.values()].sort((left, right) => left.last.date - right.last.date)) {
    for (const { date, change } of part.marks) points.push({ date, balance: toCredits(balance + change) });
    balance += part.last.change;
  }
  points.push({ date: end, balance: toCredits(balance) });
  return { points, received: toCredits(received), paid: toCredits(paid), latestMovementID: latest?.id };
}

async function findLastEntryBefore(
  queries: Queries,
  accountId: number,
  before: number,
  throttle: Throttle,
): Promise<Entry | undefined> {
  const range = await findIdRange(queries, { before });
  for await (const entries of throttle.each(walkBack(queries, accountId, range, ENTRIES_PER_STEP))) {
    const entry = entries.find(({ created_at }) => created_at < before);
    if (entry) return entry;
  }
  return undefined;
}
