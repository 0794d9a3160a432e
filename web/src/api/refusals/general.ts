// Refusals that any call can get.
import { t } from '../../lib/language/messages.ts';
import type { Wordings } from './facts.ts';

const BUSY = t('The database is busy with other work.');
const UNREADABLE = t('The server could not read what this page sent. Reload the page, and try again.');

const tryAgainIn = (seconds: string | number = 60): string =>
  t('{seconds, plural, one {Try again in # second.} other {Try again in # seconds.}}', { seconds });

export const GENERAL: Wordings = {
  malformed_request: UNREADABLE,
  malformed_body: UNREADABLE,
  body_too_large: t('This is too much to send at once.'),
  route_not_found: t('The server does not know this call. Reload the page, and try again.'),
  internal_error: t('Something went wrong on the server. Its log has the details.'),
  foreign_origin: ({ origins }) =>
    origins === undefined
      ? t("A link cannot start this. Use the console's Downloads page.")
      : t('This site takes changes only at its own address: {addresses}', { addresses: origins }),

  rate_limited: ({ seconds }) => `${t('There were too many requests in a minute.')} ${tryAgainIn(seconds)}`,
  'rate_limited.requests': ({ max, seconds }) =>
    `${t('{max, plural, one {More than # request in a minute.} other {More than # requests in a minute.}}', { max })} ${tryAgainIn(seconds)}`,
  'rate_limited.costly': ({ max, seconds }) =>
    `${t('{max, plural, one {More than # costly request, such as an export, in a minute.} other {More than # costly requests, such as exports, in a minute.}}', { max })} ${tryAgainIn(seconds)}`,
  'rate_limited.stored': ({ seconds }) =>
    `${t('This account has stored too much in the last minute.')} ${tryAgainIn(seconds)}`,
  too_many_streams: t('This account is open in too many tabs. Close some.'),

  // Of a 503, these give only the cause. Each page adds what to do.
  overloaded: t('The server is too busy.'),
  'overloaded.overloaded': t('Too many requests are waiting for the database.'),
  'overloaded.payments': t('Too many payments are waiting.'),
  'overloaded.sign_ups': t('Sign-ups are waiting for the database.'),
  'overloaded.long_reads': t('Too many long reads, such as statements, are under way.'),
  'overloaded.rosters': t('Other lists are being read.'),
  'overloaded.joining': t('Too many people are joining.'),
  database_unavailable: t('The database cannot be reached.'),
  'database_unavailable.missing': t("The database does not have Tessera's tables."),
  'database_unavailable.crowded': t('The database has no connection to spare.'),
  'database_unavailable.conflict': BUSY,
  'database_unavailable.locked': BUSY,
  'database_unavailable.full': t(
    "The database's disk is full, so nothing can be saved until its operator frees some space.",
  ),
  'database_unavailable.readOnly': t('The database is read-only for now, so nothing can be saved.'),
  'database_unavailable.unconfirmed': t('The database did not confirm the change.'),

  not_allowed: t('You are not allowed to do this.'),
  'not_allowed.permission': t('You are not allowed to do this.'),
  'not_allowed.organisers_only': t('Only organisers can do this.'),
  'not_allowed.staff_only': t('Only organisers and moderators can do this.'),
  'not_allowed.role_ended': t('Your role or your sign-in has ended, so nothing was done.'),
  'not_allowed.demo': t('This is a demo, so you can look at the console but change nothing.'),
};
