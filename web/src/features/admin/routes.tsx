// Every page of the console, by its address. The sweep reads this table as it does those in `app/routes.tsx`.

import type { PageRoute } from '../../app/routes.tsx';
import { onDemand } from '../../lib/language/on-demand.ts';
import type { Access } from './access.ts';
import type { Section } from './console-menu.tsx';
import { DownloadsPage } from './downloads/downloads-page.tsx';
import { CardsPage } from './invites/cards-page.tsx';
import { InvitesPage } from './invites/invites-page.tsx';
import { LogPage } from './log/log-page.tsx';
import { MemberPage } from './members/member-page.tsx';
import { MembersPage } from './members/members-page.tsx';
import { MoneyPage } from './money/money-page.tsx';
import { OrderPage } from './money/order-page.tsx';
import { OverviewPage } from './overview/overview-page.tsx';
import { ReportsPage } from './reports/reports-page.tsx';
import { RosterPage } from './roster/roster-page.tsx';
import { SettingsPage } from './settings/settings-page.tsx';
import { SetupPage } from './setup/setup-page.tsx';
import { DisclosedPage } from './transactions/disclosed-page.tsx';
import { TransactionsPage } from './transactions/transactions-page.tsx';

export interface ConsoleRoute extends PageRoute<{ id: number }> {
  access: Access;
  /** Its place in the menu, which leads to the first page of each section. A page with no section is shown no menu. */
  section?: Section;
}

// Most sites run no study, so these are loaded only when they are opened.
const STUDY_PAGES = {
  '/app/admin/studies': onDemand(() => import('./studies/studies-page.tsx')),
  '/app/admin/studies/new': onDemand(() => import('./studies/design/new-page.tsx')),
  '/app/admin/studies/:studyID': onDemand(() => import('./studies/study-page.tsx')),
  '/app/admin/studies/:studyID/edit': onDemand(() => import('./studies/design/edit-page.tsx')),
  '/app/admin/studies/:studyID/preview': onDemand(() => import('./studies/preview-page.tsx')),
};

export const CONSOLE_ROUTES: ConsoleRoute[] = [
  { path: '/app/admin', page: OverviewPage, access: 'organiser', section: 'overview' },
  { path: '/app/admin/downloads', page: DownloadsPage, access: 'organiser', section: 'downloads' },
  { path: '/app/admin/members', page: MembersPage, access: 'staff', section: 'members' },
  { path: '/app/admin/members/:memberID', page: MemberPage, access: 'staff', section: 'members' },
  { path: '/app/admin/money', page: MoneyPage, access: 'organiser', section: 'money' },
  ...(['grant', 'charge', 'reset'] as const).map(
    (kind): ConsoleRoute => ({
      path: `/app/admin/money/${kind}`,
      page: () => <OrderPage key={kind} kind={kind} />,
      access: 'organiser',
      section: 'money',
    }),
  ),
  { path: '/app/admin/transactions', page: TransactionsPage, access: 'organiser', section: 'money' },
  {
    path: '/app/admin/transactions/:disclosedID',
    page: DisclosedPage,
    access: 'organiser',
    section: 'money',
  },
  { path: '/app/admin/invites', page: InvitesPage, access: 'organiser', section: 'invites' },
  { path: '/app/admin/invites/cards', page: CardsPage, access: 'organiser', section: 'invites' },
  { path: '/app/admin/roster', page: RosterPage, access: 'organiser', section: 'invites' },
  { path: '/app/admin/reports', page: ReportsPage, access: 'staff', section: 'reports' },
  ...Object.entries(STUDY_PAGES).map(
    ([path, page]): ConsoleRoute => ({ path, page, access: 'organiser', section: 'studies' }),
  ),
  { path: '/app/admin/setup', page: SetupPage, access: 'anyone' },
  { path: '/app/admin/settings', page: SettingsPage, access: 'organiser', section: 'settings' },
  { path: '/app/admin/log', page: LogPage, access: 'organiser', section: 'log' },
];
