// A purchase is confirmed, signed and sent once in the same way as any payment.
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { type Item, purchaseNote } from '../../../../../src/client/index.ts';
import { causeOf, hasCode } from '../../../api/errors.ts';
import { t } from '../../../lib/language/messages.ts';
import type { Payment } from '../../pay/order.ts';
import { describeRefusal } from '../../pay/refusals.tsx';
import { type Sending, useSendOnce } from '../../pay/use-send-once.ts';
import { shop } from '../queries.ts';

export type Purchase = Payment & { price: number; quantity: number };

export function purchaseOf({ seller, name, price }: Item, quantity: number): Purchase {
  const amount = (Math.round(price * 100) * quantity) / 100;
  const note = purchaseNote(name, quantity);
  return { action: 'pay', targetID: seller.id, amount, note, audience: 'private', price, quantity };
}

export function useBuying(itemId: number, isConfirming: boolean): Sending<Purchase> {
  const path = `/app/shop/${itemId}`;
  return useSendOnce<Purchase>({
    // Not translated: it is a key in storage.
    name: `buy ${itemId}`,
    path,
    isConfirming,
    call: ({ price, quantity, note, audience, oversight, assertion }, options) =>
      shop.buyItem(itemId, { price, quantity, note, audience, oversight, assertion }, options),
    isMadeFrom: (purchase, { amount, note, hidden }) =>
      purchase.amount === amount && (hidden || purchase.note === note),
    explain: (error) => explain(error, path),
  });
}

function explain(error: Error, itemPath: string): ReactNode {
  if (hasCode(error, 'item_not_found')) return t('This item is no longer for sale, so nothing was paid.');
  if (!hasCode(error, 'price_changed', 'out_of_stock')) return describeRefusal(error);
  return (
    <>
      {hasCode(error, 'price_changed') ? t('The price has changed.') : causeOf(error)}{' '}
      {t('Nothing was paid.')}{' '}
      <Link href={itemPath} replace>
        {t('See the item again')}
      </Link>
    </>
  );
}
