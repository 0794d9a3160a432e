import { ApiError, type ErrorParams } from '../../api/errors.ts';

export const MAX_ROSTER_PEOPLE = 5000;
export const MAX_ROSTER_BYTES = 8 * 1024 * 1024;
/** Rows that are not empty. It leaves room for titles, totals and repeated headings. */
export const MAX_ROWS = 2 * MAX_ROSTER_PEOPLE;
export const MAX_COLUMNS = 256;

export const unreadable = (message: string, params: ErrorParams): ApiError =>
  new ApiError(400, 'unreadable_roster', message).withParams(params);

export const tooManyPeople = (): ApiError =>
  unreadable(
    `The list has more than ${MAX_ROSTER_PEOPLE.toLocaleString('en')} people. Split it, and import one part at a time.`,
    { reason: 'too_many_people', max: MAX_ROSTER_PEOPLE },
  );

export const tooManyColumns = (): ApiError =>
  unreadable(
    `The list has more than ${MAX_COLUMNS} columns. Keep only those with names, usernames and groups.`,
    { reason: 'too_many_columns', max: MAX_COLUMNS },
  );

export const tooManyBytes = (): ApiError =>
  unreadable(
    `The list is larger than ${MAX_ROSTER_BYTES / 1024 / 1024} MB. Keep only the names, usernames and groups, or split it.`,
    { reason: 'too_large', megabytes: MAX_ROSTER_BYTES / 1024 / 1024 },
  );
