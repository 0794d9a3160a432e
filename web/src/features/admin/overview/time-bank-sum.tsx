import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { Amount } from '../../../parts/amount.tsx';

/** Says whether a time bank's balances add up to zero, and what would bring them back there. */
export function TimeBankSum({ sum }: { sum: number }): ReactNode {
  if (sum === 0) return <small>The balances add up to zero, as a time bank's should.</small>;
  const remedy = sum < 0 ? 'grant' : 'charge';
  return (
    <small>
      Grants, charges or deleted accounts have moved the sum from zero. To bring it back,{' '}
      <Link href={`/app/admin/money/${remedy}`}>{remedy}</Link> <Amount of={Math.abs(sum)} /> to one account,
      such as a community fund.
    </small>
  );
}
