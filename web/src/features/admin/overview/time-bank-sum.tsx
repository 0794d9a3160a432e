import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Amount } from '../../../parts/amount.tsx';

/** Says whether a time bank's balances add up to zero, and what would bring them back there. */
export function TimeBankSum({ sum }: { sum: number }): ReactNode {
  if (sum === 0) return <small>The balances add up to zero, as a time bank's should.</small>;
  return sum < 0 ? (
    <small>
      Charges or deleted accounts have taken the sum below zero. To bring it back,{' '}
      <Link href="/app/admin/money/grant">grant</Link> <Amount of={-sum} /> to one account, such as a
      community fund.
    </small>
  ) : (
    <small>
      An earlier starting balance, grants or deleted accounts have taken the sum above zero. To bring it back,{' '}
      <Link href="/app/admin/money/charge">charge</Link> <Amount of={sum} /> in all.
    </small>
  );
}
