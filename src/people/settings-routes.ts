import { knownCallerOf } from '../accounts/http/access.ts';
import { actorOf } from '../actors/routes.ts';
import type { Api } from '../api/schemas.ts';
import type { Database } from '../database/database.ts';
import { Settings, SettingsChanges } from './schemas.ts';
import { getSettings, updateSettings } from './settings.ts';

const tags = ['Settings'];
const response = { 200: Settings };

export function addSettingsRoutes(api: Api, database: Database): void {
  api.get(
    '/me/settings',
    {
      config: { permission: 'read' },
      schema: {
        tags,
        operationId: 'getSettings',
        summary: 'Read your privacy settings, daily limit and language',
        response,
      },
    },
    (request) => getSettings(database.queries, actorOf(request).accountId),
  );

  api.put(
    '/me/settings',
    {
      config: { permission: 'manage' },
      schema: {
        tags,
        operationId: 'updateSettings',
        summary: 'Change them',
        body: SettingsChanges,
        response,
      },
    },
    (request) => updateSettings(database, actorOf(request), knownCallerOf(request), request.body),
  );
}
