import type { CSSProperties, ReactNode } from 'react';
import { useSession } from '../api/session.ts';
import { Figure } from '../ui/display/figure.tsx';

const SIGNS = { in: '+', out: '−' };
// A currency's sign can be a long word, which must be free to go on a line of its own.
export const LONGEST_ATTACHED_SIGN = 4;

interface AmountProps {
  of: number | undefined;
  /** Whether the viewer got it or gave it. It is shown as a sign and a colour. */
  direction?: 'in' | 'out';
}

/** An amount in the site's currency. A translator leaves it alone, since it might otherwise convert or round it. */
export function Amount({ of: credits, direction }: AmountProps): ReactNode {
  const { currency, formatMoney } = useSession();
  const { sign } = currency;
  const text = `${direction ? SIGNS[direction] : ''}${formatMoney(credits)}`;
  const cut = sign.length > LONGEST_ATTACHED_SIGN ? text.indexOf(sign) + sign.length : 0;
  return (
    <bdi className="amount" dir="ltr" translate="no" data-direction={direction}>
      {text.slice(0, cut)}
      {cut > 0 && <wbr />}
      <span style={{ '--length': text.length - cut } as CSSProperties}>{text.slice(cut)}</span>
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
