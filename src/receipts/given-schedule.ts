import type { Schedule } from './schedule.ts';

/** A schedule as a caller may give it: with `null` for what is left out, and its end in Unix seconds. */
export interface GivenSchedule extends Pick<Schedule, 'start' | 'timeZone'> {
  every?: Schedule['every'] | null;
  interval?: number | null;
  count?: number | null;
  until?: string | number | null;
}

/** The form in which it is stored and signed. The time zone must exist. */
export function toSchedule({ every, interval, start, timeZone, count, until }: GivenSchedule): Schedule {
  return {
    every: every ?? undefined,
    interval: interval ?? undefined,
    start,
    timeZone,
    count: count ?? undefined,
    until: typeof until === 'number' ? localTimeAt(until, timeZone) : (until ?? undefined),
  };
}

function localTimeAt(seconds: number, timeZone: string): string {
  // Swedish writes dates and times as ISO 8601 does, but for the T.
  return new Date(seconds * 1000).toLocaleString('sv', { timeZone }).replace(' ', 'T');
}
