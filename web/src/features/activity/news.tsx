// The notifications about standing orders and shared accounts.
import type { ReactNode } from 'react';
import type { Notification } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Name, Username } from '../../parts/person.tsx';

export interface News {
  headline: ReactNode;
  note?: string;
}

const STANDING_ORDER_TEXTS: Record<string, string> = {
  run_skipped: t('A payment of a standing order was skipped, for lack of funds'),
  run_refused: t('A run of a standing order was refused, so it did not happen this time'),
  runs_missed: t('Some runs of a standing order were missed while the site was down'),
  standing_order_stopped: t('A standing order has been stopped, so there will be no more runs'),
};

export const newsOf = (notification: Notification): News | undefined =>
  standingOrderNewsOf(notification) ?? membershipNewsOf(notification);

function standingOrderNewsOf({ type, actor, standingOrder }: Notification): News | undefined {
  const event = STANDING_ORDER_TEXTS[type];
  if (!event) return undefined;
  if (!standingOrder) return { headline: event };
  return {
    headline: (
      <>
        {event} · {termsOf(standingOrder, actor)}
      </>
    ),
    note: standingOrder.note,
  };
}

function termsOf(order: NonNullable<Notification['standingOrder']>, other: Notification['actor']): ReactNode {
  const amount = <Amount of={order.amount} />;
  if (order.action === 'grant') return rich('Scheduled grant of {amount}', { amount });
  if (order.action === 'charge') return rich('Scheduled charge of {amount}', { amount });
  return order.own === (order.action === 'pay')
    ? rich('{amount} to {payee}', { amount, payee: <Name person={other} /> })
    : rich('{amount} from {payer}', { amount, payer: <Name person={other} /> });
}

function membershipNewsOf({ type, actor, account: shared }: Notification): News | undefined {
  const who = <Name person={actor} />;
  const account = shared && !shared.deleted && <Username person={{ username: shared.username }} />;
  switch (type) {
    case 'account_joined':
      return {
        headline: account
          ? rich('{who} added you to the shared account {account}', { who, account })
          : rich('{who} added you to a shared account, which is now closed', { who }),
      };
    case 'account_role_changed':
      return {
        headline: account
          ? rich('{who} changed your role or limit in the shared account {account}', { who, account })
          : rich('{who} changed your role or limit in a shared account, which is now closed', { who }),
      };
    case 'account_left':
      return {
        headline: account
          ? rich('{who} removed you from the shared account {account}', { who, account })
          : rich('{who} removed you from a shared account, which is now closed', { who }),
      };
    default:
      return undefined;
  }
}
