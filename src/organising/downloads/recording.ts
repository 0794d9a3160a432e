// A download is a GET that adds to the staff log, so it is guarded as a write is.
import type { IncomingHttpHeaders } from 'node:http';
import type { Actor } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import type { Database } from '../../database/database.ts';
import type { StaffAction } from '../log/staff-log.ts';
import { changeAsStaff } from '../staff-change.ts';

/** A browser sends the sign-in's cookie when it follows a link from any site. Programs send none of these headers. */
export function refuseForeignDownload(origins: readonly string[], headers: IncomingHttpHeaders): void {
  const site = headers['sec-fetch-site'];
  // An older browser does not say where a link was, but it does ask for a page.
  const isFromBrowser = site !== undefined || headers.accept?.includes('text/html');
  const isOwn =
    headers.origin === undefined
      ? site === 'same-origin' || !isFromBrowser
      : origins.includes(headers.origin);
  if (!isOwn)
    throw new ApiError(403, 'foreign_origin', "A link cannot start this. Use the console's Downloads page.");
}

/** Comes before the first byte, so that nothing leaves without its entry in the log. */
export function recordDownload(database: Database, actor: Actor, action: StaffAction): Promise<void> {
  return changeAsStaff(database, actor, { permission: 'organise' }, async ({ log }) => log(action));
}
