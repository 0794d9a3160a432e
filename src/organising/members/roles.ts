// Giving and taking roles. A site that has an organiser always keeps one who can sign in.
import { type Actor, ROLE_PERMISSIONS } from '../../actors/actor.ts';
import type { Role } from '../../actors/roles.ts';
import { ApiError } from '../../api/errors.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { getProfile } from '../../people/profiles.ts';
import type { Profile } from '../../people/schemas.ts';
import type { OrganisingServices } from '../services.ts';
import { changeAsStaff, type StaffChange } from '../staff-change.ts';
import { withdrawRecoveriesIssuedBy } from './recovery.ts';
import { hasOrganiser, isSetupCode } from './setup.ts';

/** Call it with the mint's lock, before someone is demoted, suspended or deleted. It refuses the last organiser. */
export async function standDown(transaction: DatabaseTransaction, userId: number): Promise<void> {
  const active = await transaction.queries
    .selectFrom('profiles')
    .innerJoin('users', 'id', 'user_id')
    .select('id')
    .where('role', '=', 'organiser')
    .where('suspended_at', 'is', null)
    .execute();
  if (!active.some(({ id }) => id === userId)) return;
  if (active.length === 1)
    throw new ApiError(409, 'last_organiser', 'A site needs an organiser. Make someone else one first.');
  await withdrawRecoveriesIssuedBy(transaction, userId);
}

export async function setRole({ transaction, log }: StaffChange, userId: number, role: Role): Promise<void> {
  await transaction.queries
    .updateTable('profiles')
    .set({ role: role === 'member' ? null : role })
    .where('user_id', '=', userId)
    .execute();
  log({ action: 'role_changed', userId, role });
}

export function becomeFirstOrganiser(
  { database, setupCode }: OrganisingServices,
  member: Actor,
  code: string,
): Promise<Profile> {
  const { accountId } = member;
  const actor = { ...member, permissions: ROLE_PERMISSIONS.organiser };
  return changeAsStaff(database, actor, { permission: 'organise' }, async (change) => {
    const { queries } = change.transaction;
    if (await hasOrganiser(queries))
      throw new ApiError(
        403,
        'not_allowed',
        'This site already has an organiser. Ask them for a role.',
      ).withParams({ reason: 'has_organiser' });
    if (!isSetupCode(setupCode, code))
      throw new ApiError(403, 'not_allowed', 'This is not the set-up code.', 'code').withParams({
        reason: 'wrong_setup_code',
      });
    await setRole(change, accountId, 'organiser');
    return getProfile(queries, accountId, accountId);
  });
}
