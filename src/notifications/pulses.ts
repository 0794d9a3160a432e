// One cheap look at many sign-ins: whether each still holds, and whether its account has news.
import { nowSeconds } from '../api/time.ts';
import type { Queries } from '../database/dialect.ts';

export interface Pulse {
  latestId: number | null;
  readId: number | null;
  balance: number | null;
}

/** By the id of the sign-in. Those that have ended are left out. */
export async function readPulses(
  queries: Queries,
  signInIds: readonly number[],
): Promise<Map<number, Pulse>> {
  const rows = await queries
    .selectFrom('sessions')
    .select((eb) => [
      'id',
      // As "the largest id", or ordered by id alone, some planners would search everyone's notifications.
      eb
        .selectFrom('notifications')
        .select('notifications.id')
        .whereRef('notifications.user_id', '=', 'sessions.user_id')
        .orderBy('notifications.user_id', 'desc')
        .orderBy('notifications.id', 'desc')
        .limit(1)
        .as('latestId'),
      eb
        .selectFrom('profiles')
        .select('read_notification_id')
        .whereRef('profiles.user_id', '=', 'sessions.user_id')
        .as('readId'),
      eb
        .selectFrom('ledger_accounts')
        .select('balance')
        .whereRef('ledger_accounts.id', '=', 'sessions.user_id')
        .as('balance'),
    ])
    .where('id', 'in', signInIds)
    .where('expires_at', '>', nowSeconds())
    .execute();
  return new Map(rows.map(({ id, ...pulse }) => [id, pulse]));
}
