import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { useTabs } from '../../../ui/controls/tabs.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { reportsQuery } from './queries.ts';
import { ReportItem } from './report-item.tsx';
import './reports.css';

const STATUSES = [
  { value: 'open', label: 'Open' },
  { value: 'handled', label: 'Handled' },
] as const;
const EMPTY = {
  open: <Empty icon="check">No report is waiting.</Empty>,
  handled: <Empty icon="list">No report has been handled yet.</Empty>,
};

export function ReportsPage(): ReactNode {
  const [status, tabs] = useTabs('status', 'Which reports to show', STATUSES);
  const query = useInfiniteQuery(reportsQuery(useSession().me, status));
  return (
    <Page title="Reports" lead="Members can report a payment, a comment, a name or an item.">
      {tabs}
      <QueryList key={status} query={query} label="Reports" whenEmpty={EMPTY[status]}>
        {(report) => <ReportItem report={report} />}
      </QueryList>
    </Page>
  );
}
