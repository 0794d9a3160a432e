// A schedule as it is typed. Its times are local ones, such as `2027-01-31T09:00`, in the browser's time zone.
import { type Schedule, TesseraError } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';

/** A time that has only just passed means at once. The server allows five minutes, which leaves some to confirm in. */
const JUST_PASSED_MS = 2 * 60_000;

export const START_HAS_PASSED = t(
  'Nothing was scheduled, because its first time has passed. Go back and choose a later one.',
);

export const isStartRefused = (error: unknown): boolean =>
  error instanceof TesseraError && error.field === 'schedule.start';

export interface ScheduleDraft {
  every: NonNullable<Schedule['every']> | 'once';
  interval: string;
  start: string;
  end: 'never' | 'count' | 'until';
  count: string;
  until: string;
}

export const ownTimeZone = (): string => Intl.DateTimeFormat().resolvedOptions().timeZone;

/** Once, tomorrow morning. */
export function firstSchedule(): Schedule {
  const today = new Date();
  const tomorrow = new Date(Date.UTC(today.getFullYear(), today.getMonth(), today.getDate() + 1, 9));
  return { start: tomorrow.toISOString().slice(0, 16), timeZone: ownTimeZone() };
}

export function draftOfSchedule({ every, interval = 1, start, count, until }: Schedule): ScheduleDraft {
  return {
    every: every ?? 'once',
    interval: String(interval),
    start,
    end: count ? 'count' : until ? 'until' : 'never',
    count: String(count ?? ''),
    until: until ?? '',
  };
}

export function scheduleOf({ every, interval, start, end, count, until }: ScheduleDraft): Schedule {
  const once = { start, timeZone: ownTimeZone() };
  if (every === 'once') return once;
  return {
    ...once,
    every,
    ...(Number(interval) > 1 && { interval: Number(interval) }),
    ...(end === 'count' && { count: Number(count) }),
    ...(end === 'until' && { until }),
  };
}

/** The fields themselves refuse what is empty or out of range. */
export function scheduleErrorOf(draft: ScheduleDraft | undefined): string | undefined {
  if (!draft) return undefined;
  const { start, until } = scheduleOf(draft);
  if (Date.parse(start) < Date.now() - JUST_PASSED_MS) return t('That time has passed. Choose a later one.');
  return until && until < start.slice(0, until.length)
    ? t('The last day is before the first time.')
    : undefined;
}

export function isSameSchedule(one: Schedule, other: Schedule | undefined): boolean {
  return (['every', 'interval', 'start', 'count', 'until'] as const).every(
    (name) => one[name] === other?.[name],
  );
}
