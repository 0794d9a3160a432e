import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { type Order, purchaseNote } from '../../../../../src/client/index.ts';
import { useMay } from '../../../api/permissions.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Amount } from '../../../parts/amount.tsx';
import { Entry } from '../../../parts/entry.tsx';
import { Name } from '../../../parts/person.tsx';
import { Age } from '../../../ui/display/age.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { SellerButtons } from './seller-buttons.tsx';

const ENDINGS = { fulfilled: t('Handed over'), cancelled: t('Cancelled', { context: 'order in the shop' }) };

export function OrderRow({ order }: { order: Order }): ReactNode {
  const { id, name, hidden, quantity, amount, refundedAmount, status, buyer, seller, dateCreated } = order;
  const isSeller = seller.id === useSession().me.id;
  const mayClose = useMay('request');
  const other = isSeller ? buyer : seller;
  return (
    <>
      <Entry
        avatarOf={other}
        named={[other]}
        headline={
          isSeller
            ? rich('Sold to {buyer}', { buyer: <Name person={buyer} /> })
            : rich('Bought from {seller}', { seller: <Name person={seller} /> })
        }
        aside={<Amount of={amount} />}
        note={
          hidden ? (
            <i className="erased">{purchaseNote(t('Item hidden by staff'), quantity)}</i>
          ) : (
            purchaseNote(name, quantity)
          )
        }
        details={
          <>
            <Age of={dateCreated} />
            <Link href={`/app/transactions/${id}`}>{t('Order {number}', { number: id })}</Link>
            {status !== 'open' && <strong>{ENDINGS[status]}</strong>}
            {refundedAmount !== undefined && (
              <span>{rich('{amount} refunded', { amount: <Amount of={refundedAmount} /> })}</span>
            )}
          </>
        }
      />
      {status === 'open' && isSeller && mayClose && <SellerButtons order={order} />}
      {status === 'open' && seller.deleted && (
        <Caution>{t('The seller has left. If you did not get this, ask an organiser.')}</Caution>
      )}
    </>
  );
}
