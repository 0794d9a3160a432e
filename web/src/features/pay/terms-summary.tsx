import type { ReactNode } from 'react';
import type { Person } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { LargeAmount } from '../../parts/amount.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { AUDIENCE_TEXTS } from '../audience/audiences.ts';
import { meaningOf } from '../audience/disclosure.ts';
import type { Terms } from './order.ts';

interface TermsSummaryProps {
  terms: Terms;
  /** Who is paid or asked. */
  others: Person[];
  /** Goes above the amount. */
  children?: ReactNode;
  /** Goes below the note. */
  footer?: ReactNode;
}

/** The top of a confirmation. */
export function TermsSummary({ terms, others, children, footer }: TermsSummaryProps): ReactNode {
  const { me } = useSession();
  const { amount, note, audience, oversight } = terms;
  return (
    <>
      <div className="portrait">
        {children}
        <LargeAmount of={amount} />
        <p className="note" dir="auto">
          {note}
        </p>
        {footer}
      </div>
      <p className="audience">
        <Icon name={audience} />
        <span>
          <strong>{AUDIENCE_TEXTS[audience].label}</strong>
          <br />
          {meaningOf(audience, { oversight }, [me, ...others])}
        </span>
      </p>
    </>
  );
}
