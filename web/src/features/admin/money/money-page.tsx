import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { Menu, type MenuItem } from '../../../ui/controls/menu.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { MoneyLinks } from './money-links.tsx';
import { OperationRow } from './operation-row.tsx';
import { operationsQuery } from './queries.ts';
import { Schedules } from './schedules.tsx';

const MORE: MenuItem[] = [
  { path: '/app/admin/transactions', label: 'See or reverse payments', icon: 'list' },
  { path: '/app/admin/money/reset', label: 'Reset for a new term', icon: 'clock' },
];

export function MoneyPage(): ReactNode {
  const operations = useInfiniteQuery(operationsQuery(useSession().me));
  const latestResetId = operations.data?.find(({ kind }) => kind === 'reset')?.id ?? 0;
  return (
    <Page title="Money" lead="Grant wages and prizes, or charge rent, fees and fines, once or on a schedule.">
      <div className="actions">
        <MoneyLinks />
      </div>
      <Schedules />
      <Menu title="More" items={MORE} />
      <h2>History</h2>
      <QueryList
        query={operations}
        label="History"
        whenEmpty={
          <Empty icon="wallet">Grants and charges will be listed here, where you can undo them.</Empty>
        }
      >
        {(operation) => <OperationRow operation={operation} isBeforeReset={operation.id < latestResetId} />}
      </QueryList>
    </Page>
  );
}
