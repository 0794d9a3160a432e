import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useFreshBalance } from '../../api/session.ts';
import { QueryList } from '../../parts/query-list.tsx';
import type { feedQuery } from './queries.ts';
import { TransactionSummary } from './transaction-summary.tsx';

interface TransactionListProps {
  pages: ReturnType<typeof feedQuery>;
  label: string;
  whenEmpty: ReactNode;
}

export function TransactionList({ pages, label, whenEmpty }: TransactionListProps): ReactNode {
  const query = useInfiniteQuery(pages);
  useFreshBalance(query.data?.find(({ amount }) => amount !== undefined)?.id);
  return (
    <QueryList query={query} label={label} whenEmpty={whenEmpty}>
      {(transaction) => <TransactionSummary transaction={transaction} />}
    </QueryList>
  );
}
