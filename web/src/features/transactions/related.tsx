// What a transaction belongs to, who made it and what has become of it, for its row and its page.
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Transaction } from '../../../../src/client/index.ts';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';
import './related.css';

export function RelatedLinks({ transaction }: { transaction: Transaction }): ReactNode {
  const { refundOf, orderID, standingOrderID, splitID } = transaction;
  const link = (href: string, label: string): ReactNode => (
    <Link className="related" href={href}>
      {label}
    </Link>
  );
  return (
    <>
      {refundOf !== undefined && link(`/app/transactions/${refundOf}`, 'Original payment')}
      {orderID !== undefined && link('/app/orders', `Order ${orderID}`)}
      {standingOrderID !== undefined && link(`/app/standing-orders/${standingOrderID}`, 'Standing order')}
      {splitID !== undefined && link(`/app/splits/${splitID}`, 'Whole bill')}
    </>
  );
}

export function PaidBack({
  transaction: { refunded, refundedAmount },
}: {
  transaction: Transaction;
}): ReactNode {
  if (refunded) return <strong>Paid back</strong>;
  if (refundedAmount === undefined) return null;
  return (
    <strong>
      <Amount of={refundedAmount} /> paid back
    </strong>
  );
}

/** Who acted for the viewer's shared account. */
export function ByMember({ member }: { member: Person }): ReactNode {
  return (
    <span>
      by <Username person={member} />
    </span>
  );
}
