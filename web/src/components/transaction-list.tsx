import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { queriesFor } from '../lib/api.ts';
import { useFreshBalance } from '../lib/session.ts';
import { PagedList } from './paged-list.tsx';
import { TransactionSummary } from './transaction-summary.tsx';

interface TransactionListProps {
  pages: ReturnType<typeof queriesFor>['outstanding'];
  label: string;
  whenEmpty: string;
}

export function TransactionList({ pages, label, whenEmpty }: TransactionListProps): ReactNode {
  const query = useInfiniteQuery(pages);
  useFreshBalance(query.data?.[0]?.id);
  return (
    <PagedList query={query} label={label} whenEmpty={whenEmpty}>
      {(transaction) => (
        <>
          <TransactionSummary transaction={transaction} />
          {/* Answered on a page of its own, because a list can shift under a finger. */}
          {transaction.status === 'pending' && (
            <Link className="button" href={`/app/transactions/${transaction.id}`}>
              Review
            </Link>
          )}
        </>
      )}
    </PagedList>
  );
}
