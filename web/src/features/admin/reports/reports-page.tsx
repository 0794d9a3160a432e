import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { QueryList } from '../../../parts/query-list.tsx';
import { useTabs } from '../../../ui/controls/tabs.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { reportsQuery } from './queries.ts';
import { ReportItem } from './report-item.tsx';
import './reports.css';

const STATUSES = [
  { value: 'open', label: t('Open', { context: 'reports that are waiting' }) },
  { value: 'handled', label: t('Handled') },
] as const;
const EMPTY = {
  open: <Empty icon="check">{t('No report is waiting.')}</Empty>,
  handled: <Empty icon="list">{t('No report has been handled yet.')}</Empty>,
};

export function ReportsPage(): ReactNode {
  const [status, tabs] = useTabs('status', t('Which reports to show'), STATUSES);
  const query = useInfiniteQuery(reportsQuery(useSession().me, status));
  return (
    <Page title={t('Reports')} lead={t('Members can report a payment, a comment, a name or an item.')}>
      {tabs}
      <QueryList key={status} query={query} label={t('Reports')} whenEmpty={EMPTY[status]}>
        {(report) => <ReportItem report={report} />}
      </QueryList>
    </Page>
  );
}
