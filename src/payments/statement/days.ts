// Days and times as a calendar in one time zone shows them.
import { invalidField } from '../../api/errors.ts';
import { DAY_SECONDS } from '../../base/time.ts';
import type { Period } from '../../ledger/periods.ts';
import type { Days } from './schemas.ts';

/** What a browser calls its zone when it cannot tell. Any other unknown name may be a slip, and is refused. */
const UNKNOWN_ZONE = 'Etc/Unknown';

/** The list, the chart and the statement all read their days here, so they agree on which movements are meant. */
export function readDays({ from, to, timeZone }: Days): { calendar: Calendar; period: Period } {
  const calendar = new Calendar(timeZone && timeZone !== UNKNOWN_ZONE ? timeZone : 'UTC');
  const period = {
    after: from ? calendar.spanOf('from', from).start - 1 : undefined,
    before: to ? calendar.spanOf('to', to).end : undefined,
  };
  if (from && to && to < from)
    throw invalidField('to', 'not be before the first day', { reason: 'before_start' });
  return { calendar, period };
}

export class Calendar {
  readonly #format: Intl.DateTimeFormat;

  constructor(timeZone: string) {
    const two = '2-digit';
    const parts = { year: 'numeric', month: two, day: two, hour: two, minute: two, second: two } as const;
    try {
      this.#format = new Intl.DateTimeFormat('en-US', { ...parts, hourCycle: 'h23', timeZone });
    } catch {
      throw invalidField('timeZone', 'be the name of one, like Europe/Berlin', { reason: 'not_a_time_zone' });
    }
  }

  /** Like `2026-09-01 14:03:05`, which spreadsheets read as a time in every country. */
  format(unixSeconds: number): string {
    const [month, day, year, hour, minute, second] =
      this.#format.format(unixSeconds * 1000).match(/\d+/g) ?? [];
    return `${year}-${month}-${day} ${hour}:${minute}:${second}`;
  }

  /** The first second of a day, and the first after it. Days can be longer than 24 hours, or start after midnight. */
  spanOf(field: string, day: string): { start: number; end: number } {
    const noon = Date.parse(`${day}T12:00Z`) / 1000;
    // The parser would take 30 February for a day in March.
    if (
      !/^\d{4}-\d\d-\d\d$/.test(day) ||
      Number.isNaN(noon) ||
      !new Date(noon * 1000).toISOString().startsWith(day)
    )
      throw invalidField(field, 'be a day, like 2026-09-01', { reason: 'not_a_date' });
    // Programs say "always" with the years 1 and 9999, around which days would not sort as texts.
    if (day < '1900' || day > '9000') return { start: noon, end: noon };
    const firstSecondWhen = (holds: (shown: string) => boolean): number => {
      let [low, high] = [noon - 2 * DAY_SECONDS, noon + 2 * DAY_SECONDS];
      while (low < high) {
        const middle = Math.floor((low + high) / 2);
        if (holds(this.format(middle).slice(0, day.length))) high = middle;
        else low = middle + 1;
      }
      return low;
    };
    return { start: firstSecondWhen((shown) => shown >= day), end: firstSecondWhen((shown) => shown > day) };
  }
}
