// The notifications about standing orders and shared accounts, whose sentences do not follow the usual pattern.
import type { ReactNode } from 'react';
import type { Notification } from '../../../../src/client/index.ts';
import { Amount } from '../../parts/amount.tsx';
import { Name, Username } from '../../parts/person.tsx';

interface News {
  headline: ReactNode;
  note?: string;
  href: string;
}

/** The words before and after the name of the standing order. */
const STANDING_ORDER_TEXTS: Record<string, [before: string, after: string]> = {
  run_skipped: ['A payment of', 'was skipped, for lack of funds'],
  run_refused: ['A run of', 'was refused, so it did not happen this time'],
  runs_missed: ['Some runs of', 'were missed while the site was down'],
  standing_order_stopped: ['There will be no more runs of', 'because it has been stopped'],
};

const MEMBERSHIP_TEXTS: Record<string, string> = {
  account_joined: 'added you to',
  account_role_changed: 'changed your role or limit in',
  account_left: 'removed you from',
};

export const newsOf = (notification: Notification): News | undefined =>
  standingOrderNewsOf(notification) ?? membershipNewsOf(notification);

function standingOrderNewsOf({ type, actor, standingOrder }: Notification): News | undefined {
  const words = STANDING_ORDER_TEXTS[type];
  if (!words) return undefined;
  const [before, after] = words;
  if (!standingOrder)
    return { headline: `${before} a standing order ${after}`, href: '/app/standing-orders' };
  const { id, action, amount, note, own } = standingOrder;
  const isOfMint = action === 'grant' || action === 'charge';
  const towards = own === (action === 'pay') ? 'to' : 'from';
  return {
    headline: (
      <>
        {before} {own ? 'your' : 'the'} {isOfMint ? `scheduled ${action}` : 'standing order'} of{' '}
        <Amount of={amount} />{' '}
        {!isOfMint && (
          <>
            {towards} <Name person={actor} />{' '}
          </>
        )}
        {after}
      </>
    ),
    note,
    href: isOfMint ? '/app/admin/money' : `/app/standing-orders/${id}`,
  };
}

function membershipNewsOf({ type, actor, account }: Notification): News | undefined {
  const words = MEMBERSHIP_TEXTS[type];
  if (!words) return undefined;
  const isOpen = account !== undefined && !account.deleted;
  return {
    headline: (
      <>
        <Name person={actor} /> {words}{' '}
        {isOpen ? (
          <>
            the shared account <Username person={{ username: account.username }} />
          </>
        ) : (
          'a shared account, which is now closed'
        )}
      </>
    ),
    href: isOpen && type !== 'account_left' ? `/app/shared/${account.id}` : '/app/shared',
  };
}
