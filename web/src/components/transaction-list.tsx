import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { queriesFor } from '../lib/queries.ts';
import { useFreshBalance } from '../lib/session.ts';
import { PagedList } from './paged-list.tsx';
import { TransactionSummary } from './transaction-summary.tsx';

interface TransactionListProps {
  pages: ReturnType<ReturnType<typeof queriesFor>['feed']>;
  label: string;
  whenEmpty: ReactNode;
}

export function TransactionList({ pages, label, whenEmpty }: TransactionListProps): ReactNode {
  const query = useInfiniteQuery(pages);
  useFreshBalance(query.data?.find(({ amount }) => amount !== undefined)?.id);
  return (
    <PagedList query={query} label={label} whenEmpty={whenEmpty}>
      {(transaction) => <TransactionSummary transaction={transaction} />}
    </PagedList>
  );
}
