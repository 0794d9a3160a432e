// The words for a schedule. Its times are local ones, which are read and written as if in UTC, so that no zone moves them.
import type { Schedule } from '../../../../src/client/index.ts';
import { ownTimeZone } from './schedule-draft.ts';

function formatDay(local: string, weekday?: 'long'): string {
  const date = new Date(`${local.slice(0, 10)}T00:00Z`);
  const year = date.getUTCFullYear() === new Date().getFullYear() ? undefined : 'numeric';
  return date.toLocaleDateString(undefined, {
    weekday,
    day: 'numeric',
    month: 'long',
    year,
    timeZone: 'UTC',
  });
}

const formatTime = (local: string): string =>
  new Date(`${local}Z`).toLocaleTimeString(undefined, { timeStyle: 'short', timeZone: 'UTC' });

/** Like "a week", "every 2 months" or "once". */
export function rhythmOf({ every, interval = 1 }: Schedule): string {
  if (!every) return 'once';
  return interval === 1 ? `a ${every}` : `every ${interval} ${every}s`;
}

/** Like "from Monday 4 January at 09:00 until 30 June". */
export function spanOf({ every, start, timeZone, count, until }: Schedule): string {
  const zone = timeZone === ownTimeZone() ? '' : ` (${timeZone} time)`;
  const first = `${formatDay(start, 'long')} at ${formatTime(start)}${zone}`;
  if (!every) return `on ${first}`;
  const lastTime = until?.includes('T') ? ` at ${formatTime(until)}` : '';
  const last = until ? ` until ${formatDay(until)}${lastTime}` : '';
  if (!count) return `from ${first}${last || ', with no end'}`;
  return `from ${first}${last}, ${until ? 'at most ' : ''}${count === 1 ? 'once' : `${count.toLocaleString()} times`}`;
}

/** What a monthly order does when a month is too short for its day. It is empty for a day that every month has. */
export function monthEndNoteOf(start: string): string {
  const day = Number(start.slice(8, 10));
  if (day === 31) return 'The 31st means the last day of each month.';
  return day > 28 ? `A month without a ${day}th uses its last day.` : '';
}
