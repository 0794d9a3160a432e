import type { Api } from '../api/schemas.ts';
import { addDownloadRoutes } from './downloads/routes.ts';
import { addInviteRoutes } from './invites/routes.ts';
import { addLogRoutes } from './log/routes.ts';
import { addMemberRoutes } from './members/routes.ts';
import { addModerationRoutes } from './moderation/routes.ts';
import { addMoneyRoutes } from './money/routes.ts';
import { addOversightRoutes } from './oversight/routes.ts';
import { addOverviewRoutes } from './overview/routes.ts';
import { addRosterRoutes } from './roster/routes.ts';
import type { OrganisingServices } from './services.ts';
import { addSiteSettingsRoutes } from './settings/routes.ts';
import { addMintOrderRoutes } from './standing-orders/routes.ts';

export function addOrganisingRoutes(api: Api, services: OrganisingServices): void {
  addMemberRoutes(api, services);
  addInviteRoutes(api, services);
  addRosterRoutes(api, services);
  addMoneyRoutes(api, services);
  addMintOrderRoutes(api, services);
  addOversightRoutes(api, services);
  addModerationRoutes(api, services);
  addSiteSettingsRoutes(api, services);
  addLogRoutes(api, services);
  addOverviewRoutes(api, services);
  addDownloadRoutes(api, services);
}
