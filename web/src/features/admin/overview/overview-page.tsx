import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Audit, Overview } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { Amount } from '../../../parts/amount.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { Menu, type MenuItem } from '../../../ui/controls/menu.tsx';
import { Attention } from './attention.tsx';
import { AuditCard } from './audit-card.tsx';
import { BalancesChart } from './balances-chart.tsx';
import { PaymentsChart } from './payments-chart.tsx';
import { auditQuery, overviewQuery } from './queries.ts';
import './overview.css';

const FIRST_STEPS: MenuItem[] = [
  { path: '/app/admin/settings', label: 'Name the site and its currency', icon: 'sliders' },
  { path: '/app/admin/roster', label: 'Add your class list, and print a card for each person', icon: 'list' },
  { path: '/app/admin/invites', label: 'Or make one invite link for everyone', icon: 'share' },
];

export function OverviewPage(): ReactNode {
  const { me } = useSession();
  const overviewRead = useQuery(overviewQuery(me));
  const auditRead = useQuery(auditQuery(me));
  return (
    <Page title="Overview">
      <Loaded query={overviewRead}>
        {(overview) => (
          <Loaded query={auditRead}>{(audit) => <Sections overview={overview} audit={audit} />}</Loaded>
        )}
      </Loaded>
    </Page>
  );
}

function Sections({ overview, audit }: { overview: Overview; audit: Audit }): ReactNode {
  const { membersCount, staffCount, circulation, payments, balances } = overview;
  const hasMembers = membersCount > 0;
  return (
    <>
      {hasMembers ? (
        <dl className="overview-figures">
          <div className="card">
            <dt>Members</dt>
            <dd>
              {membersCount.toLocaleString()} <small>and {staffCount.toLocaleString()} staff</small>
            </dd>
          </div>
          <div className="card">
            <dt>Money in circulation</dt>
            <dd>
              <Amount of={circulation} />
            </dd>
          </div>
        </dl>
      ) : (
        <Menu title="Nobody has joined yet. First steps" items={FIRST_STEPS} />
      )}
      <Attention overview={overview} audit={audit} />
      {hasMembers && (
        <div className="overview-charts">
          <PaymentsChart days={payments} />
          <BalancesChart bins={balances} />
        </div>
      )}
      <AuditCard audit={audit} />
    </>
  );
}
