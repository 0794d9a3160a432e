import type { ReactNode } from 'react';
import { useSession } from '../../api/session.ts';
import { Amount } from '../../parts/amount.tsx';

/** The payer's balance, for just above a button that pays. The button stays enabled, since the server knows best. */
export function BalanceBefore({ amount }: { amount: number }): ReactNode {
  const { balance = 0 } = useSession().me;
  return (
    <p>
      You have <Amount of={balance} />
      {amount > balance && (
        <>
          , which is{' '}
          <strong>
            <Amount of={amount - balance} /> too little
          </strong>
        </>
      )}
      .
    </p>
  );
}
