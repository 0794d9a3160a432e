import type { ReactNode } from 'react';
import type { Transaction } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { DebtNote, spendableOf } from '../wallet/debt-note.tsx';

/** The start of a sentence on what the viewer, or the shared account that they act for, can pay with. */
export function Funds(): ReactNode {
  const { me } = useSession();
  const { balance = 0, creditLimit, shared } = me;
  const spendable = spendableOf(me);
  const [has, balanceIs] = shared
    ? ['The account has', "The account's balance is"]
    : ['You have', 'Your balance is'];
  return (
    <>
      {balance < 0 ? balanceIs : has} <Amount of={balance} />
      {creditLimit !== undefined && (
        <>
          {' '}
          {balance < 0 ? 'with' : 'and'} a credit of <Amount of={creditLimit} />
          {spendable >= 0 && (
            <>
              , so {shared ? 'it' : 'you'} can spend <Amount of={spendable} />
            </>
          )}
        </>
      )}
    </>
  );
}

/** Names the shared account that pays or asks, and what a spender has left. It shows nothing to someone who acts for themselves. */
export function ActingAccount({ action }: Pick<Transaction, 'action'>): ReactNode {
  const { me, actingFor } = useSession();
  if (!me.shared) return null;
  const limitLeft = actingFor?.limitLeft ?? undefined;
  return (
    <p className="audience">
      <Icon name="friends" />
      <span>
        The shared account{' '}
        <strong>
          <Username person={me} />
        </strong>{' '}
        {action === 'pay' ? 'pays' : 'asks'}.
        {action === 'pay' && limitLeft !== undefined && (
          <>
            {' '}
            Your daily limit leaves you <Amount of={limitLeft} /> to spend.
          </>
        )}
      </span>
    </p>
  );
}

/** The payer's balance, for just above a button that pays. The button stays enabled, since the server knows best. */
export function BalanceBefore({ amount }: { amount: number }): ReactNode {
  const spendable = spendableOf(useSession().me);
  return (
    <>
      {spendable <= 0 && <DebtNote />}
      <p>
        <Funds />
        {amount > spendable && (
          <>
            , which is{' '}
            <strong>
              <Amount of={amount - spendable} /> too little
            </strong>
          </>
        )}
        .
      </p>
    </>
  );
}
