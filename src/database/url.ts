// Finds a password that breaks its URL. A driver ends the address at the first / ? or #, so it would take a part of
// such a password for the host, send it to a name server, and quote it in its error.

export const BROKEN_URL =
  'its URL is not valid; in a password, write # / ? % and @ as %23 %2F %3F %25 and %40';

// The values of these options are free text, in which an @ is at home: `user=ada@example.com`.
const FREE_TEXT_OPTION =
  /(?<=[?&])((ssl|tls|auth|proxy)[\w-]*|\w*(user|password\d?|host|database|name|path|options|attributes))=[^&#]*/gi;
// The forms `@host/database` and `@host:port`.
const ADDRESS = /@[^@/?#&]*(\/|:\d)/;
// An @ in a fragment or an option's name, in a URL that seems to have no database.
const AT_SIGN_WITHOUT_PATH = /^(\?[^=]*|[^/]*#.*)@/;

/** What follows the address as a driver reads it. It is empty if no password can have begun before that. */
function textAfterAddress(url: string): string {
  const [, rest = ''] = /^(?:postgres|mysql|mongodb)[\w+]*:\/\/[^/?#:]*:[^/?#]*(.*)$/s.exec(url) ?? [];
  return rest.replace(FREE_TEXT_OPTION, '');
}

/** An @ alone passes, because the SQL drivers end the password at the last one. */
export function isCutInPassword(url: string): boolean {
  const rest = textAfterAddress(url);
  return ADDRESS.test(rest) || AT_SIGN_WITHOUT_PATH.test(rest);
}

/** Only connecting can tell whether `user:a@b/c@d` names the database `c@d` or the host `d`. */
export function mayBeCutInPassword(url: string): boolean {
  return textAfterAddress(url).includes('@');
}
