import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useFreshBalance, useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { QueryList } from '../../parts/query-list.tsx';
import { TransactionSummary } from '../transactions/transaction-summary.tsx';
import { MovementEntry } from './movement-entry.tsx';
import { movementsQuery } from './queries.ts';

/** One's own payments as a feed shows them, among the other movements of one's money. */
export function OwnMovements({ whenEmpty }: { whenEmpty: ReactNode }): ReactNode {
  const query = useInfiniteQuery(movementsQuery(useSession().me.id));
  useFreshBalance(query.data?.[0]?.id);
  return (
    <QueryList query={query} label={t('Payments')} whenEmpty={whenEmpty}>
      {(movement) =>
        movement.transaction ? (
          <TransactionSummary transaction={movement.transaction} />
        ) : (
          <MovementEntry movement={movement} />
        )
      }
    </QueryList>
  );
}
