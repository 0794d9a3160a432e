import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Audit, ConsoleSettings, Overview } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Amount } from '../../../parts/amount.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { Menu, type MenuItem } from '../../../ui/controls/menu.tsx';
import { siteSettingsQuery } from '../settings/queries.ts';
import { isTimeBank } from '../settings/time-bank.ts';
import { OwnStart } from '../setup/own-start.tsx';
import { Attention } from './attention.tsx';
import { AuditCard } from './audit-card.tsx';
import { BalancesChart } from './balances-chart.tsx';
import { PaymentsChart } from './payments-chart.tsx';
import { auditQuery, overviewQuery } from './queries.ts';
import { TimeBankSum } from './time-bank-sum.tsx';
import './overview.css';

const FIRST_STEPS: MenuItem[] = [
  { path: '/app/admin/settings', label: t('Name the site and its currency'), icon: 'sliders' },
  {
    path: '/app/admin/roster',
    label: t('Add a list of names, and print a card for each person'),
    icon: 'list',
  },
  { path: '/app/admin/invites', label: t('Or make one invite link for everyone'), icon: 'share' },
  { path: '/app/admin/studies/new', label: t('Or design a study, which has its own link'), icon: 'key' },
];

export function OverviewPage(): ReactNode {
  const { me } = useSession();
  const overviewRead = useQuery(overviewQuery(me));
  const auditRead = useQuery(auditQuery(me));
  const settingsRead = useQuery(siteSettingsQuery(me));
  return (
    <Page title={t('Overview')}>
      <Loaded query={overviewRead}>
        {(overview) => (
          <Loaded query={auditRead}>
            {(audit) => (
              <Loaded query={settingsRead}>
                {(settings) => <Sections {...{ overview, audit, settings }} />}
              </Loaded>
            )}
          </Loaded>
        )}
      </Loaded>
    </Page>
  );
}

interface SectionsProps {
  overview: Overview;
  audit: Audit;
  settings: ConsoleSettings;
}

function Sections({ overview, audit, settings }: SectionsProps): ReactNode {
  const { membersCount, staffCount, circulation, payments, balances } = overview;
  const hasMembers = membersCount > 0;
  return (
    <>
      {hasMembers ? (
        <dl className="overview-figures">
          <div className="card">
            <dt>{t('Members')}</dt>
            <dd>
              {rich(
                '{membersCount, number} <small>and {staffCount, plural, one {# staff} other {# staff}}</small>',
                { membersCount, staffCount, small: (text) => <small>{text}</small> },
              )}
            </dd>
          </div>
          <div className="card">
            <dt>{isTimeBank(settings) ? t('Sum of all balances') : t('Money in circulation')}</dt>
            <dd>
              <Amount of={circulation} />
            </dd>
          </div>
        </dl>
      ) : (
        <Menu title={t('Nobody has joined yet. First steps')} items={FIRST_STEPS} />
      )}
      {isTimeBank(settings) && (hasMembers ? <TimeBankSum sum={circulation} /> : <OwnStart />)}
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
