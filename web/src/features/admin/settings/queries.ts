import type { Profile } from '../../../../../src/client/index.ts';
import { liveQuery } from '../../../api/queries.ts';
import { admin, consoleKey } from '../queries.ts';

export const siteSettingsQuery = (viewer: Profile) =>
  liveQuery(consoleKey(viewer, 'settings'), () => admin.getSettings());
