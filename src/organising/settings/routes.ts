import { actorOf } from '../../actors/routes.ts';
import type { Api } from '../../api/schemas.ts';
import type { OrganisingServices } from '../services.ts';
import { changeSettings, presentSettings } from './changing.ts';
import { ConsoleSettings, ConsoleSettingsChanges } from './schemas.ts';

const tags = ['Console: the site'];

export function addSiteSettingsRoutes(api: Api, services: OrganisingServices): void {
  const { siteSettings } = services;

  api.get(
    '/admin/settings',
    {
      config: { permission: 'organise' },
      schema: {
        tags,
        operationId: 'getSiteSettings',
        summary: "Read the site's settings",
        response: { 200: ConsoleSettings },
      },
    },
    async () => presentSettings(await siteSettings.read(), siteSettings.locked),
  );

  api.put(
    '/admin/settings',
    {
      config: { permission: 'organise', access: 'recentlyVerified' },
      schema: {
        tags,
        operationId: 'updateSiteSettings',
        summary: "Change the site's settings, at once on every server",
        body: ConsoleSettingsChanges,
        response: { 200: ConsoleSettings },
      },
    },
    (request) => changeSettings(services, actorOf(request), request.body),
  );
}
