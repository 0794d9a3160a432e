// The notifications of what staff or the command line have done.
import type { ReactNode } from 'react';
import type { Notification, Profile } from '../../../../src/client/index.ts';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';

interface Deed {
  /** It follows the name of whoever did it. */
  text: ReactNode;
  explanation?: string;
  /** Where it leads, if it is about no transaction. */
  href?: string;
}

const ROLES = { organiser: 'an organiser', moderator: 'a moderator', member: 'an ordinary member' };

const RECOVERY_ADVICE =
  'Whoever has it can take over your account. If you did not ask for it, make new recovery codes, which cancels it. Then remove any passkey that is not yours, and tell an organiser whom you trust.';

export function staffDeedOf({ type, movement, transaction }: Notification, me: Profile): Deed | undefined {
  const moved = (words: string, amount = Math.abs(movement?.amount ?? 0)): Deed => ({
    text: (
      <>
        {words} <Amount of={amount} />
      </>
    ),
    href: '/app/wallet',
  });
  switch (type) {
    case 'grant_received':
      return moved('granted you');
    case 'charge_made':
      return moved('charged you');
    case 'grant_undone':
      return moved('took back a grant of');
    case 'charge_undone':
      return moved('gave back a charge of');
    case 'balance_reset':
      return movement
        ? moved('reset your balance to', movement.balance)
        : { text: 'started a new term. Your balance stays as it is' };
    case 'payment_reversed':
      return { text: describeReversal(transaction, me) };
    case 'recovery_issued':
      return {
        text: 'made a recovery code for your account',
        explanation: RECOVERY_ADVICE,
        href: '/app/account/recovery',
      };
    case 'role_changed':
      return {
        text: 'changed your role',
        explanation: `You are now ${ROLES[me.role ?? 'member']}.`,
        href: '/app/account',
      };
    case 'name_changed':
      return { text: 'changed your name', href: '/app/account/profile' };
    case 'name_hidden':
      return { text: 'removed your name, which was reported', href: '/app/account/profile' };
    case 'note_hidden':
      return { text: 'hid a note of yours, which was reported' };
    case 'comment_hidden':
      return { text: 'removed a comment of yours, which was reported' };
    case 'item_hidden':
      return { text: 'took an item of yours out of the shop, after a report', href: '/app/selling' };
    default:
      return undefined;
  }
}

function describeReversal(reversal: Notification['transaction'], me: Profile): ReactNode {
  if (!reversal) return 'reversed a payment';
  const amount = <Amount of={reversal.amount} />;
  return reversal.target.id === me.id ? (
    <>
      reversed your payment to <Username person={reversal.actor} />, so you got {amount} back
    </>
  ) : (
    <>
      reversed a payment to you, so {amount} went back to <Username person={reversal.target} />
    </>
  );
}
