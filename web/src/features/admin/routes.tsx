// Every page of the console, by its address. The sweep reads this table as it does those in `app/routes.tsx`.
import type { PageRoute } from '../../app/routes.tsx';
import type { Access } from './access.ts';
import type { Section } from './console-menu.tsx';
import { LogPage } from './log/log-page.tsx';
import { MembersPage } from './members/members-page.tsx';
import { ReportsPage } from './reports/reports-page.tsx';
import { SettingsPage } from './settings/settings-page.tsx';
import { SetupPage } from './setup/setup-page.tsx';

export interface ConsoleRoute extends PageRoute<{ id: number }> {
  access: Access;
  /** Its place in the menu, which leads to the first page of each section. A page with no section is shown no menu. */
  section?: Section;
}

export const CONSOLE_ROUTES: ConsoleRoute[] = [
  { path: '/app/admin/members', page: MembersPage, access: 'staff', section: 'Members' },
  { path: '/app/admin/reports', page: ReportsPage, access: 'staff', section: 'Reports' },
  { path: '/app/admin/setup', page: SetupPage, access: 'anyone' },
  { path: '/app/admin/settings', page: SettingsPage, access: 'organiser', section: 'Settings' },
  { path: '/app/admin/log', page: LogPage, access: 'organiser', section: 'Log' },
];
