// The words for a schedule. Its times are local ones, which are read and written as if in UTC, so that no zone moves them.
import type { Schedule } from '../../../../src/client/index.ts';
import { t, textLocale } from '../../lib/language/messages.ts';
import { ownTimeZone } from './schedule-draft.ts';

/** A day, with its time if it has one. */
function formatLocal(local: string, weekday?: 'long'): string {
  const hasTime = local.includes('T');
  const date = new Date(hasTime ? `${local}Z` : local);
  return date.toLocaleString(textLocale(), {
    weekday,
    day: 'numeric',
    month: 'long',
    year: date.getUTCFullYear() === new Date().getFullYear() ? undefined : 'numeric',
    ...(hasTime && { hour: 'numeric', minute: '2-digit' }),
    timeZone: 'UTC',
  });
}

function spanOf({ every, start, count, until }: Schedule): string {
  const first = formatLocal(start, 'long');
  if (!every) return t('On {dateAndTime}.', { dateAndTime: first });
  if (!until)
    return count
      ? t('From {first}, {count, plural, one {once} other {# times}}.', { first, count })
      : t('From {first}, with no end.', { first });
  const last = formatLocal(until);
  return count
    ? t('From {first} until {last}, at most {count, plural, one {once} other {# times}}.', {
        first,
        last,
        count,
      })
    : t('From {first} until {last}.', { first, last });
}

/** Like "From Monday, January 4 at 9:00 AM until June 30." */
export function whenOf(schedule: Schedule): string {
  const { every, start, timeZone } = schedule;
  const sentences = [
    spanOf(schedule),
    timeZone !== ownTimeZone() && t('The time zone is {timeZone}.', { timeZone }),
    every === 'month' && monthEndNoteOf(start),
  ];
  return sentences.filter(Boolean).join(' ');
}

/** What a monthly order does when a month is too short for its day. It is empty for a day that every month has. */
export function monthEndNoteOf(start: string): string {
  const day = Number(start.slice(8, 10));
  if (day === 31) return t('The 31st means the last day of each month.');
  return day > 28 ? t('A month without a {day}th uses its last day.', { day }) : '';
}
