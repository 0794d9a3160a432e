// The service worker uses this too, so it must import no code of the page's.
import type { PushedNotification } from '../../../../src/client/index.ts';

const FIXED_ADDRESSES: Record<string, string> = {
  grant_received: '/app/wallet',
  charge_made: '/app/wallet',
  grant_undone: '/app/wallet',
  charge_undone: '/app/wallet',
  balance_reset: '/app/wallet',
  recovery_issued: '/app/account/recovery',
  role_changed: '/app/account',
  name_changed: '/app/account/profile',
  name_hidden: '/app/account/profile',
  item_hidden: '/app/selling',
  account_left: '/app/shared',
};

/** The page that a notification leads to. */
export function addressOf(notification: PushedNotification): string {
  const { type, actor, transaction, comment, account, standingOrder } = notification;
  switch (type) {
    case 'account_joined':
    case 'account_role_changed':
      return account && !account.deleted ? `/app/shared/${account.id}` : '/app/shared';
    case 'run_skipped':
    case 'run_refused':
    case 'runs_missed':
    case 'standing_order_stopped': {
      if (!standingOrder) return '/app/standing-orders';
      const { id, action } = standingOrder;
      return action === 'grant' || action === 'charge' ? '/app/admin/money' : `/app/standing-orders/${id}`;
    }
  }
  const fixed = FIXED_ADDRESSES[type];
  if (fixed) return fixed;
  // A seller's next step is to hand the order over.
  if (type === 'payment_received' && transaction?.orderID !== undefined) return '/app/orders';
  if (transaction) return `/app/transactions/${transaction.id}${comment ? `?comment=${comment.id}` : ''}`;
  return `/app/people/${actor.id}`;
}
