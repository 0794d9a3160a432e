import { ApiError, invalidField } from '../api/errors.ts';
import { isRecord } from '../base/records.ts';
import { checkSentPayment } from '../payments/misread-fields.ts';
import { toSchedule } from '../receipts/given-schedule.ts';
import { isLocalDateOrTime, isLocalTime } from '../receipts/schedule.ts';
import { NewSchedule } from './schemas.ts';
import { Timetable } from './timetable.ts';

/** So that "now" is still accepted from a slow form, or from a clock that is a little behind. */
const MAX_MINUTES_PAST = 5;
// Temporal would also take an offset, or a whole date and time, as a time zone.
const ZONE_NAME = /^[a-z][\w+/-]{0,63}$/i;
const SCHEDULE_FIELDS = Object.keys(NewSchedule.properties);

/** An end that is misspelt or misplaced would be ignored, and the order would then pay for ever. */
export function checkSentSchedule(body: Record<string, unknown>): void {
  const schedule = isRecord(body.schedule) ? body.schedule : {};
  if (Object.keys(schedule).some((name) => !SCHEDULE_FIELDS.includes(name)))
    throw invalidField('schedule', `have no other fields than ${SCHEDULE_FIELDS.join(', ')}`);
  const misplaced = SCHEDULE_FIELDS.find((name) => body[name] !== undefined && body[name] !== null);
  if (misplaced) throw invalidField(misplaced, 'be inside the schedule');
}

export function checkSentOrder(body: Record<string, unknown>): void {
  checkSentPayment(body);
  checkSentSchedule(body);
}

/** Makes every check that does not depend on the time. */
export async function readSchedule(given: NewSchedule): Promise<Timetable> {
  const { every, interval, start, timeZone, count, until } = given;
  if (!isLocalTime(start))
    throw invalidField('schedule.start', 'be a local date and time with no offset, like 2027-01-31T09:00', {
      reason: 'not_a_date',
    });
  if (!(await isTimeZone(timeZone, start)))
    throw invalidField('schedule.timeZone', 'be the name of a time zone, like Europe/Berlin', {
      reason: 'not_a_time_zone',
    });
  if (!every && ((interval ?? 1) > 1 || (count ?? 1) > 1 || (until ?? undefined) !== undefined)) {
    const message = 'The schedule.every is required beside an interval, a count or an until.';
    throw new ApiError(400, 'missing_field', message, 'schedule.every');
  }
  const schedule = toSchedule(given);
  if (schedule.until !== undefined && !isLocalDateOrTime(schedule.until))
    throw invalidField(
      'schedule.until',
      'be a date like 2027-06-30, a local date and time, or Unix seconds',
      { reason: 'not_a_date' },
    );
  const timetable = await Timetable.of(schedule);
  if (timetable.dueAt(1) === Infinity)
    throw invalidField('schedule.until', 'not be before the start', { reason: 'before_start' });
  return timetable;
}

async function isTimeZone(timeZone: string, start: string): Promise<boolean> {
  const timetable = await Timetable.of({ start, timeZone });
  try {
    return ZONE_NAME.test(timeZone) && Number.isFinite(timetable.dueAt(1));
  } catch {
    return false;
  }
}

export function checkStart(timetable: Timetable, now: number): void {
  if (timetable.dueAt(1) < now - MAX_MINUTES_PAST * 60)
    throw invalidField('schedule.start', 'not be in the past', { reason: 'in_the_past' });
}
