import type { ReactNode } from 'react';
import type { Profile } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Amount } from '../../parts/amount.tsx';

/** The most that someone can pay. It is below 0 if a charge has taken them past their credit. */
export const spendableOf = ({ balance = 0, creditLimit = 0 }: Profile): number =>
  Math.round((balance + creditLimit) * 100) / 100;

/** What a balance below 0 means. For any other it shows nothing. */
export function DebtNote(): ReactNode {
  const { me } = useSession();
  if ((me.balance ?? 0) >= 0) return null;
  const spendable = spendableOf(me);
  return (
    <p className="debt-note">
      You are overdrawn.{' '}
      {spendable > 0 ? (
        <>
          Your credit still lets you pay <Amount of={spendable} />.
        </>
      ) : (
        'You can be paid, but you cannot pay.'
      )}
    </p>
  );
}
