// The typed client's declarations lead here, so it must import nothing of the server's.

/** These are withdrawn when their cause is undone. */
export const SOCIAL_TYPES = ['friend_request', 'friend_accepted', 'like', 'comment'] as const;

/** What staff have done. The actor is whoever did it, and for the command line the recipient. */
export const STAFF_TYPES = [
  'grant_received',
  'charge_made',
  'grant_undone',
  'charge_undone',
  'balance_reset',
  'payment_reversed',
  'recovery_issued',
  'role_changed',
  'name_changed',
  'note_hidden',
  'comment_hidden',
  'name_hidden',
  'item_hidden',
] as const;

/** About one's place in a shared account, which is their subject. The actor is the owner who changed it. */
export const MEMBERSHIP_TYPES = ['account_joined', 'account_role_changed', 'account_left'] as const;

/** Their subject is the standing order. A run that is made sends what any payment or request does. */
export const STANDING_ORDER_TYPES = [
  'run_skipped',
  'run_refused',
  'runs_missed',
  'standing_order_stopped',
] as const;

export const NOTIFICATION_TYPES = [
  'payment_received',
  'request_received',
  'request_approved',
  'request_denied',
  'request_cancelled',
  'request_reminder',
  'order_fulfilled',
  'order_cancelled',
  ...MEMBERSHIP_TYPES,
  ...STANDING_ORDER_TYPES,
  ...STAFF_TYPES,
  ...SOCIAL_TYPES,
] as const;
