// The notifications of what staff or the command line have done.

import type { ReactNode } from 'react';
import type { Notification, Profile } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';
import { StaffName } from '../../parts/staff-name.tsx';
import type { News } from './news.tsx';

const ROLE_TEXTS = {
  organiser: t('You are now an organiser.'),
  moderator: t('You are now a moderator.'),
  member: t('You are now an ordinary member.'),
};

const RECOVERY_ADVICE = t(
  'Whoever has it can take over your account. If you did not ask for it, make new recovery codes, which cancels it. Then remove any passkey that is not yours, and tell an organiser whom you trust.',
);

export function staffDeedOf(
  { type, by, movement, transaction }: Notification,
  me: Profile,
): News | undefined {
  const who = <StaffName by={by} />;
  const amount = <Amount of={Math.abs(movement?.amount ?? 0)} />;
  switch (type) {
    case 'grant_received':
      return { headline: rich('{who} granted you {amount}', { who, amount }) };
    case 'charge_made':
      return { headline: rich('{who} charged you {amount}', { who, amount }) };
    case 'grant_undone':
      return { headline: rich('{who} took back a grant of {amount}', { who, amount }) };
    case 'charge_undone':
      return { headline: rich('{who} gave back a charge of {amount}', { who, amount }) };
    case 'balance_reset':
      if (!movement)
        return { headline: rich('{who} started a new term. Your balance stays as it is', { who }) };
      return {
        headline: rich('{who} reset your balance to {amount}', {
          who,
          amount: <Amount of={movement.balance} />,
        }),
      };
    case 'payment_reversed':
      return { headline: describeReversal(who, transaction, me) };
    case 'recovery_issued':
      return {
        headline: rich('{who} made a recovery code for your account', { who }),
        note: RECOVERY_ADVICE,
      };
    case 'role_changed':
      return {
        headline: rich('{who} changed your role', { who }),
        note: ROLE_TEXTS[me.role ?? 'member'],
      };
    case 'name_changed':
      return { headline: rich('{who} changed your name', { who }) };
    case 'name_hidden':
      return { headline: rich('{who} removed your name, which was reported', { who }) };
    case 'note_hidden':
      return { headline: rich('{who} hid a note of yours, which was reported', { who }) };
    case 'comment_hidden':
      return { headline: rich('{who} removed a comment of yours, which was reported', { who }) };
    case 'item_hidden':
      return { headline: rich('{who} took an item of yours out of the shop, after a report', { who }) };
    default:
      return undefined;
  }
}

function describeReversal(who: ReactNode, reversal: Notification['transaction'], me: Profile): ReactNode {
  if (!reversal) return rich('{who} reversed a payment', { who });
  const amount = <Amount of={reversal.amount} />;
  return reversal.target.id === me.id
    ? rich('{who} reversed your payment to {payee}, so you got {amount} back', {
        who,
        amount,
        payee: <Username person={reversal.actor} />,
      })
    : rich('{who} reversed a payment to you, so {amount} went back to {payer}', {
        who,
        amount,
        payer: <Username person={reversal.target} />,
      });
}
