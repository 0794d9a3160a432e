import { type UseInfiniteQueryResult, useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Order } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { QueryList } from '../../../parts/query-list.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { ordersQuery } from '../queries.ts';
import { OrderRow } from './order-row.tsx';

export default function OrdersPage(): ReactNode {
  const { me } = useSession();
  const sold = useInfiniteQuery(ordersQuery(me.id, { direction: 'incoming', status: 'open' }));
  const bought = useInfiniteQuery(ordersQuery(me.id, { direction: 'outgoing', status: 'open' }));
  const closed = useInfiniteQuery(ordersQuery(me.id, { status: 'closed' }));
  return (
    <Page title={t('Orders')} parent="/app/shop">
      {sold.data?.length === 0 && bought.data?.length === 0 && (
        <Empty icon="check">{t('No order is open. New ones show here as they come.')}</Empty>
      )}
      <Orders title={t('To hand over')} query={sold} isManual />
      <Orders title={t('To collect')} query={bought} isManual />
      <Orders title={t('Earlier', { context: 'orders in the shop' })} query={closed} />
    </Page>
  );
}

interface OrdersProps {
  title: string;
  query: UseInfiniteQueryResult<Order[]>;
  isManual?: boolean;
}

/** Most people only buy or only sell, so a list that is empty is left out. */
function Orders({ title, query, isManual }: OrdersProps): ReactNode {
  if (query.data?.length === 0) return null;
  return (
    <>
      {!query.isPending && <h2>{title}</h2>}
      <QueryList query={query} label={title} whenEmpty={null} isManual={isManual}>
        {(order) => <OrderRow order={order} />}
      </QueryList>
    </>
  );
}
