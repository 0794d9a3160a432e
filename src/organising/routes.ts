import type { Api } from '../api/schemas.ts';
import { addLogRoutes } from './log/routes.ts';
import type { OrganisingServices } from './services.ts';
import { addSiteSettingsRoutes } from './settings/routes.ts';

export function addOrganisingRoutes(api: Api, services: OrganisingServices): void {
  addSiteSettingsRoutes(api, services);
  addLogRoutes(api, services);
}
