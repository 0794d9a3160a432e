import type { Profile } from '../../../../src/client/index.ts';

/** Who may open a page. `anyone` is anyone who is signed in. The server checks each call for itself. */
export type Access = 'organiser' | 'staff' | 'anyone';

export const isOrganiser = ({ role }: Pick<Profile, 'role'>): boolean => role === 'organiser';

export function mayOpen(viewer: Profile, access: Access): boolean {
  if (access === 'organiser') return isOrganiser(viewer);
  return access === 'anyone' || viewer.role !== undefined;
}
