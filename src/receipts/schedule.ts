// A standing order's calendar, in local time. It needs no time zone data, so a receipt can be checked anywhere.
// Receipts are kept for good, so what a schedule means can never change.
import { isRecord } from '../base/records.ts';

export const PERIODS = ['day', 'week', 'month'] as const;

export interface Schedule {
  /** Absent for an order that runs once. */
  every?: (typeof PERIODS)[number];
  /** So many of those periods lie between two runs. Default 1. */
  interval?: number;
  /** The first run's local time, such as `2027-01-31T09:00`, with or without seconds. */
  start: string;
  /** Such as `Europe/Berlin`. */
  timeZone: string;
  /** The number of the last run. */
  count?: number;
  /** The last local time at which a run may be due. A date alone includes all of that day. */
  until?: string;
}

const LOCAL_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d)?$/;
const DATE_LENGTH = '2027-01-31'.length;
const LAST_YEAR = 9999;

const withSeconds = (time: string): string => `${time}:00`.slice(0, '2027-01-31T09:00:00'.length);

export function isLocalTime(text: unknown): text is string {
  if (typeof text !== 'string' || !LOCAL_TIME.test(text)) return false;
  // A day that its month lacks is carried into the next month, and so comes back as another text.
  return new Date(`${text}Z`).toJSON()?.startsWith(text) === true;
}

export const isLocalDateOrTime = (text: unknown): text is string =>
  isLocalTime(text) || (typeof text === 'string' && isLocalTime(`${text}T00:00`));

/**
 * The local time at which a run is due, in the form of `start`, or `undefined` if the schedule has no such run. The
 * first run has the number 1. Each is counted from the start, so a short month does not move the later ones.
 *
 * @example
 * localTimeOfRun({ every: 'month', start: '2027-01-31T09:00', timeZone: 'UTC' }, 2); // '2027-02-28T09:00'
 */
export function localTimeOfRun(schedule: Schedule, number: number): string | undefined {
  const { every, interval = 1, start, count = Infinity, until } = schedule;
  if (!Number.isInteger(number) || number < 1 || number > (every ? count : 1)) return undefined;
  const date = new Date(`${start}Z`);
  const periods = (number - 1) * interval;
  if (every === 'month') addMonths(date, periods);
  else date.setUTCDate(date.getUTCDate() + periods * (every === 'week' ? 7 : 1));
  if (!(date.getUTCFullYear() <= LAST_YEAR)) return undefined;
  const due = date.toISOString().slice(0, start.length);
  if (until === undefined) return due;
  const last = until.length === DATE_LENGTH ? `${until}T23:59:59` : withSeconds(until);
  return withSeconds(due) <= last ? due : undefined;
}

function addMonths(date: Date, months: number): void {
  const day = date.getUTCDate();
  // Day 0 is the last day of the month before.
  date.setUTCMonth(date.getUTCMonth() + months + 1, 0);
  date.setUTCDate(Math.min(day, date.getUTCDate()));
}

/** Only the members of a schedule, in the order in which a statement has them. */
export function inCanonicalOrder({ every, interval, start, timeZone, count, until }: Schedule): Schedule {
  return { every, interval, start, timeZone, count, until };
}

export function isSameSchedule(one: Schedule | undefined, other: Schedule | undefined): boolean {
  const textOf = (schedule?: Schedule) => schedule && JSON.stringify(inCanonicalOrder(schedule));
  return textOf(one) === textOf(other);
}

export function isSchedule(value: unknown): value is Schedule {
  if (!isRecord(value)) return false;
  const { every, interval, start, timeZone, count, until } = value;
  return (
    (every === undefined || PERIODS.some((period) => period === every)) &&
    [interval, count].every((n) => n === undefined || (Number.isSafeInteger(n) && Number(n) > 0)) &&
    isLocalTime(start) &&
    typeof timeZone === 'string' &&
    (until === undefined || isLocalDateOrTime(until))
  );
}
