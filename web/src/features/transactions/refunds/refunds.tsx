import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Transaction } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { QueryList } from '../../../parts/query-list.tsx';
import { refundsQuery } from '../queries.ts';
import { TransactionSummary } from '../transaction-summary.tsx';
import { useMayRefund } from './refundable.ts';

/** What has been paid back of a payment and, for its payee, the way to pay back more. */
export function Refunds({ payment }: { payment: Transaction }): ReactNode {
  return (
    <>
      {useMayRefund(payment) && (
        <Link className="button text" href={`/app/transactions/${payment.id}/refund`}>
          {t('Refund', { context: 'verb' })}
        </Link>
      )}
      {payment.refundedAmount !== undefined && <RefundList id={payment.id} />}
    </>
  );
}

function RefundList({ id }: { id: number }): ReactNode {
  const query = useInfiniteQuery(refundsQuery(useSession().me.id, id));
  return (
    <>
      <h2>{t('Refunds')}</h2>
      <QueryList query={query} label={t('Refunds')} whenEmpty={null} isManual>
        {(refund) => <TransactionSummary transaction={refund} />}
      </QueryList>
    </>
  );
}
