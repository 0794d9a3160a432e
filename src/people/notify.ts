// Writing notifications. `src/notifications` reads them.
import { nowSeconds } from '../api/time.ts';
import type { Queries } from '../database/dialect.ts';

/** These are withdrawn with their cause. Those about money stay, as the transactions do. */
const SOCIAL_TYPES = ['friend_request', 'friend_accepted', 'like', 'comment'] as const;

export const NOTIFICATION_TYPES = [
  'payment_received',
  'request_received',
  'request_approved',
  'request_denied',
  'request_cancelled',
  'request_reminder',
  ...SOCIAL_TYPES,
] as const;

export interface Notice {
  /** Who is told. */
  user_id: number;
  type: (typeof NOTIFICATION_TYPES)[number];
  actor_id: number;
  transaction_id?: number;
  comment_id?: number;
}

/**
 * Hold the recipients' ledger accounts. One person's notifications then commit in the order of their ids, so that a
 * stream which goes on after an id misses none.
 */
export async function notify(queries: Queries, notices: readonly Notice[]): Promise<void> {
  if (notices.length === 0) return;
  const blank = { transaction_id: null, comment_id: null, created_at: nowSeconds() };
  const rows = notices.map((notice) => ({ ...blank, ...notice }));
  await queries.insertInto('notifications').values(rows).execute();
}

/** Takes back the social notifications that match. */
export async function withdraw(queries: Queries, match: Partial<Notice>): Promise<void> {
  await queries
    .deleteFrom('notifications')
    .where((eb) => eb.and(match))
    .where('type', 'in', SOCIAL_TYPES)
    .execute();
}
