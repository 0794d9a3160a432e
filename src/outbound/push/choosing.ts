import type { NOTIFICATION_TYPES } from '../../notifications/types.ts';
import type { PushKind } from './terms.ts';

type NotificationType = (typeof NOTIFICATION_TYPES)[number];

const KIND_OF: Record<NotificationType, PushKind | 'always'> = {
  payment_received: 'payments',
  request_approved: 'payments',
  order_fulfilled: 'payments',
  order_cancelled: 'payments',
  run_skipped: 'payments',
  run_refused: 'payments',
  runs_missed: 'payments',
  standing_order_stopped: 'payments',
  grant_received: 'payments',
  charge_made: 'payments',
  grant_undone: 'payments',
  charge_undone: 'payments',
  balance_reset: 'payments',
  payment_reversed: 'payments',
  request_received: 'requests',
  request_denied: 'requests',
  request_cancelled: 'requests',
  request_reminder: 'requests',
  friend_request: 'friends',
  friend_accepted: 'friends',
  like: 'reactions',
  comment: 'reactions',
  account_joined: 'account',
  account_role_changed: 'account',
  account_left: 'account',
  role_changed: 'account',
  name_changed: 'account',
  note_hidden: 'account',
  comment_hidden: 'account',
  name_hidden: 'account',
  item_hidden: 'account',
  // Whoever holds that code can take over the account, and its owner may have little time to cancel it.
  recovery_issued: 'always',
};

export function isChosen(type: string, kinds: readonly string[]): boolean {
  const kind = KIND_OF[type as NotificationType];
  return kind === 'always' || kinds.includes(kind);
}
