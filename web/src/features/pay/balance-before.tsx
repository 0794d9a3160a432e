import type { ReactNode } from 'react';
import { useSession } from '../../api/session.ts';
import { Amount } from '../../parts/amount.tsx';
import { DebtNote, spendableOf } from '../wallet/debt-note.tsx';

/** The start of a sentence on what the viewer can pay with. */
export function Funds(): ReactNode {
  const { balance = 0, creditLimit } = useSession().me;
  return (
    <>
      {balance < 0 ? 'Your balance is' : 'You have'} <Amount of={balance} />
      {creditLimit !== undefined && (
        <>
          {' '}
          and a credit of <Amount of={creditLimit} />
        </>
      )}
    </>
  );
}

/** The payer's balance, for just above a button that pays. The button stays enabled, since the server knows best. */
export function BalanceBefore({ amount }: { amount: number }): ReactNode {
  const spendable = spendableOf(useSession().me);
  return (
    <>
      <DebtNote />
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
