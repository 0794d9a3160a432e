import type { ReactNode } from 'react';
import { useSession } from '../api/session.ts';
import { Figure } from '../ui/display/figure.tsx';

const SIGNS = { in: '+', out: '−' };

interface AmountProps {
  of: number | undefined;
  /** Whether the viewer got it or gave it. It is shown as a sign and a colour. */
  direction?: 'in' | 'out';
}

/** An amount in the site's currency. A translator leaves it alone, since it might otherwise convert or round it. */
export function Amount({ of: credits, direction }: AmountProps): ReactNode {
  const { formatMoney } = useSession();
  return (
    <bdi className="amount" dir="ltr" translate="no" data-direction={direction}>
      {direction && SIGNS[direction]}
      {formatMoney(credits)}
    </bdi>
  );
}

/** The amount that a page is about. */
export function LargeAmount(amount: AmountProps): ReactNode {
  const { formatMoney } = useSession();
  return (
    <Figure text={`${amount.direction ? SIGNS[amount.direction] : ''}${formatMoney(amount.of)}`}>
      <Amount {...amount} />
    </Figure>
  );
}
