// A sign-in that acts for a shared account. Only a call that names such an account looks the membership up.

import type { SignIn } from '../accounts/sessions/callers.ts';
import { ApiError } from '../api/errors.ts';
import type { Queries } from '../database/dialect.ts';
import { isAmong } from '../database/dialect-of.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import { type Actor, type CredentialKind, may } from './actor.ts';
import { ACCOUNT_ROLE_PERMISSIONS, type AccountRole } from './roles.ts';
import { signedInActor } from './sign-ins.ts';

const selectMemberships = (queries: Queries) =>
  queries
    .selectFrom('account_members')
    .innerJoin('users', 'users.id', 'account_id')
    .select(['account_members.id', 'role', 'suspended_at']);

const selectOne = prepared((queries, accountId: Slot<number>, userId: Slot<number>) =>
  selectMemberships(queries).where('account_id', '=', accountId).where('user_id', '=', userId),
);
const selectByIds = prepared((queries, ids: Slot<readonly number[]>) =>
  selectMemberships(queries).where(isAmong(queries, 'account_members.id', ids)),
);

// A removal, a change of role and a suspension lock the shared account, as every actor does before this check. So once
// such a change has returned, nothing more is committed with the old role.
const membershipAs = (role: AccountRole): CredentialKind => ({
  async lockValid({ queries }, ids) {
    const rows = await selectByIds(queries, ids);
    return rows.filter((row) => row.role === role && row.suspended_at === null).map(({ id }) => id);
  },
  refusal: () =>
    new ApiError(
      403,
      'not_allowed',
      'Your role in this shared account or your sign-in has ended, so nothing was done.',
    ).withParams({ reason: 'membership_ended' }),
});

const KINDS = {
  owner: membershipAs('owner'),
  spender: membershipAs('spender'),
  viewer: membershipAs('viewer'),
};

/** The same for an account that is not shared, and for an id that is nobody's. */
export const notAMember = (): ApiError =>
  new ApiError(403, 'not_allowed', 'You are not a member of that shared account.').withParams({
    reason: 'not_a_member',
  });

export const suspendedAccount = (): ApiError =>
  new ApiError(403, 'not_allowed', 'That shared account is suspended. Ask an organiser about it.').withParams(
    { reason: 'account_suspended' },
  );

export async function actorForAccount(queries: Queries, signIn: SignIn, accountId: number): Promise<Actor> {
  const [membership] = await selectOne(queries, accountId, signIn.userId);
  if (!membership) throw notAMember();
  const { id, role, suspended_at } = membership;
  if (suspended_at !== null) throw suspendedAccount();
  const own = signedInActor(signIn);
  return {
    ...own,
    accountId,
    memberId: signIn.userId,
    permissions: ACCOUNT_ROLE_PERMISSIONS[role].filter((permission) => may(own, permission)),
    membership: { kind: KINDS[role], id },
  };
}
