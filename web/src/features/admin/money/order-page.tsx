import type { ReactNode } from 'react';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import type { OrderKind } from './order.ts';
import { OrderForm } from './order-form.tsx';
import { OrderReview } from './order-review.tsx';
import { useOrder } from './use-order.ts';

const REVIEW_TITLES = {
  grant: t('Review the grant'),
  charge: t('Review the charge'),
  reset: t('Review the reset'),
};

const TEXTS = {
  grant: { title: t('Grant money'), lead: t('Give new money, such as wages or a prize.') },
  charge: {
    title: t('Charge money'),
    lead: t('Take money, such as rent, a fee or a fine. It goes to nobody, and can leave people overdrawn.'),
  },
  reset: { title: t('New term'), lead: t('Give everyone the same balance again. The history stays.') },
};

export function OrderPage({ kind }: { kind: OrderKind }): ReactNode {
  const ordering = useOrder(kind);
  const { order } = ordering;
  return order ? (
    <Page key="review" title={REVIEW_TITLES[kind]} parent="/app/admin/money">
      <OrderReview order={order} ordering={ordering} />
    </Page>
  ) : (
    <Page key="form" {...TEXTS[kind]} parent="/app/admin/money">
      <OrderForm kind={kind} onReviewed={ordering.confirm} />
    </Page>
  );
}
