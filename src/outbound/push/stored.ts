// A subscription is a receiver that names a sign-in. Nothing that ends a sign-in has to know of it: whatever reads a
// subscription asks whether its sign-in still holds, and those that have lost theirs are deleted later.
import type { ExpressionBuilder } from 'kysely';
import { keyedHash } from '../../accounts/secrets.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { type Receiver, type ReceiverMatch, removeReceivers } from '../receivers.ts';
import type { BrowserSubscription, StoredSubscription } from './schemas.ts';

const ROWS_PER_DELETE = 100;

export type Details = Pick<BrowserSubscription, 'keys'> &
  Pick<StoredSubscription, 'kinds' | 'showsDetails' | 'language'> & { secretCheck: string };

/** A new site secret signs everyone out, but leaves the rows of their sign-ins. This shows that it has changed. */
export const secretCheckOf = (siteSecret: string): string => keyedHash(siteSecret, 'push', 'check');

export const detailsOf = ({ details }: Receiver): Details => JSON.parse(details);

/** A sign-in can also become a shared one, when organisers say that all of the site's computers are. */
const hasSignIn = (eb: ExpressionBuilder<Tables, 'outbound_receivers'>) =>
  eb.exists(
    eb
      .selectFrom('sessions')
      .select('sessions.id')
      .whereRef('sessions.id', '=', 'outbound_receivers.session_id')
      .whereRef('sessions.user_id', '=', 'outbound_receivers.account_id')
      .where('sessions.expires_at', '>', nowSeconds())
      .where((inner) => inner(inner.fn.coalesce('sessions.shared', inner.lit(0)), '=', 0)),
  );

const selectPush = (queries: Queries) => queries.selectFrom('outbound_receivers').where('kind', '=', 'push');

/** Those whose sign-in holds, the oldest first. */
export function findSubscriptions(
  queries: Queries,
  match: ReceiverMatch & { session_id?: number },
): Promise<Receiver[]> {
  return selectPush(queries)
    .selectAll()
    .where((eb) => eb.and(match))
    .where(hasSignIn)
    .orderBy('id')
    .execute();
}

export async function deleteEndedSubscriptions(database: Database, signal?: AbortSignal): Promise<void> {
  const selectEnded = selectPush(database.queries)
    .select('id')
    .where((eb) => eb.not(hasSignIn(eb)))
    .limit(ROWS_PER_DELETE);
  while (!signal?.aborted) {
    const ended = await selectEnded.execute();
    if (ended.length === 0) return;
    await database.transaction(({ queries }) => removeReceivers(queries, ended));
  }
}
