import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Amount } from '../../../parts/amount.tsx';
import type { OrderPreset } from '../money/order-preset.ts';

/** Says whether a time bank's balances add up to zero, and what would bring them back there. */
export function TimeBankSum({ sum }: { sum: number }): ReactNode {
  if (sum === 0) return <small>{t("The balances add up to zero, as a time bank's should.")}</small>;
  const amount = <Amount of={Math.abs(sum)} />;
  // A grant is for everyone by default, which would overshoot zero many times over.
  const preset: OrderPreset = sum < 0 ? { people: [], amount: -sum } : {};
  const link = (text: ReactNode) => (
    <Link href={`/app/admin/money/${sum < 0 ? 'grant' : 'charge'}`} state={preset}>
      {text}
    </Link>
  );
  return (
    <small>
      {sum < 0
        ? rich(
            'Charges or deleted accounts have taken the sum below zero. To bring it back, <link>grant</link> {amount} to one account, such as a community fund.',
            { amount, link },
          )
        : rich(
            'An earlier starting balance, grants or deleted accounts have taken the sum above zero. To bring it back, <link>charge</link> {amount} in all.',
            { amount, link },
          )}
    </small>
  );
}
