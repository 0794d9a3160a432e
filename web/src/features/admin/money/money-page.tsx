import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { QueryList } from '../../../parts/query-list.tsx';
import { Menu, type MenuItem } from '../../../ui/controls/menu.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { MoneyLinks } from './money-links.tsx';
import { OperationRow } from './operation-row.tsx';
import { operationsQuery } from './queries.ts';
import { Schedules } from './schedules.tsx';

const MORE: MenuItem[] = [
  { path: '/app/admin/transactions', label: t('See or reverse payments'), icon: 'list' },
  { path: '/app/admin/money/reset', label: t('Reset for a new term'), icon: 'clock' },
];

export function MoneyPage(): ReactNode {
  const operations = useInfiniteQuery(operationsQuery(useSession().me));
  const latestResetId = operations.data?.find(({ kind }) => kind === 'reset')?.id ?? 0;
  return (
    <Page
      title={t('Money')}
      lead={t('Grant wages and prizes, or charge rent, fees and fines, once or on a schedule.')}
    >
      <div className="actions">
        <MoneyLinks />
      </div>
      <Schedules />
      <Menu title={t('More')} items={MORE} />
      <h2>{t('History')}</h2>
      <QueryList
        query={operations}
        label={t('History')}
        whenEmpty={
          <Empty icon="wallet">{t('Grants and charges will be listed here, where you can undo them.')}</Empty>
        }
      >
        {(operation) => <OperationRow operation={operation} isBeforeReset={operation.id < latestResetId} />}
      </QueryList>
    </Page>
  );
}
