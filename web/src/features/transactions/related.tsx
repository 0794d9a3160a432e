// What a transaction belongs to, who made it and what has become of it, for its row and its page.
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Transaction } from '../../../../src/client/index.ts';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';
import './related.css';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';

export function RelatedLinks({ transaction }: { transaction: Transaction }): ReactNode {
  const { refundOf, orderID, standingOrderID, splitID } = transaction;
  const link = (href: string, label: string): ReactNode => (
    <Link className="related" href={href}>
      {label}
    </Link>
  );
  return (
    <>
      {refundOf !== undefined && link(`/app/transactions/${refundOf}`, t('Original payment'))}
      {orderID !== undefined && link('/app/orders', t('Order {number}', { number: orderID }))}
      {standingOrderID !== undefined && link(`/app/standing-orders/${standingOrderID}`, t('Standing order'))}
      {splitID !== undefined && link(`/app/splits/${splitID}`, t('Whole bill'))}
    </>
  );
}

export function PaidBack({
  transaction: { refunded, refundedAmount },
}: {
  transaction: Transaction;
}): ReactNode {
  if (refunded) return <strong>{t('Paid back')}</strong>;
  if (refundedAmount === undefined) return null;
  return <strong>{rich('{amount} paid back', { amount: <Amount of={refundedAmount} /> })}</strong>;
}

/** Who acted for the viewer's shared account. */
export function ByMember({ member }: { member: Person }): ReactNode {
  return <span>{rich('by {member}', { member: <Username person={member} /> })}</span>;
}
