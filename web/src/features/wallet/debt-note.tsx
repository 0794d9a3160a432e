import type { ReactNode } from 'react';
import type { Profile } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';

/** The most that someone can pay. It is below 0 if a charge has taken them past their credit. */
export const spendableOf = ({
  balance = 0,
  creditLimit = 0,
}: Pick<Profile, 'balance' | 'creditLimit'>): number => Math.round((balance + creditLimit) * 100) / 100;

/**
 * What credit or a debt means for the balance beside it. With neither, it shows nothing. A debt within one's credit is
 * how a time bank works, so only one beyond it is called overdrawn.
 */
export function DebtNote(): ReactNode {
  const { me } = useSession();
  const spendable = spendableOf(me);
  if (spendable < 0)
    return <p className="debt-note">{t('You are overdrawn. You can be paid, but you cannot pay.')}</p>;
  if (me.creditLimit === undefined) return null;
  return (
    <p className="debt-note">
      {spendable > 0
        ? rich('With your credit of {credit}, you can spend {spendable}.', {
            credit: <Amount of={me.creditLimit} />,
            spendable: <Amount of={spendable} />,
          })
        : t('You have used all of your credit. You can pay again once you have been paid.')}
    </p>
  );
}
