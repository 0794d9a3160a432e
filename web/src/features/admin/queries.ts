// What each area of the console builds its own `queries.ts` from.
import { AdminClient, type Profile } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import type { ViewerKey } from '../../api/queries.ts';

export const admin: AdminClient = new AdminClient(tessera);

/**
 * The key of anything that the console reads, for `viewerQuery`, `liveQuery` or `pagedQuery`. It holds the role, so that
 * what was read as an organiser is not shown once that role is gone. `useAction` reads everything again after a change.
 */
export function consoleKey(viewer: Profile, name: string, ...parameters: unknown[]): ViewerKey {
  return [viewer.id, 'admin', viewer.role, name, ...parameters];
}
