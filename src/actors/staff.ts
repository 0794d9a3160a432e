// A sign-in that acts with its account's role. Only the routes that need a role look it up.

import type { SignIn } from '../accounts/sessions/callers.ts';
import { ApiError } from '../api/errors.ts';
import type { Queries } from '../database/dialect.ts';
import { isAmong } from '../database/dialect-of.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import { together } from '../database/transaction.ts';
import { type Actor, type CredentialKind, MEMBER_PERMISSIONS, ROLE_PERMISSIONS } from './actor.ts';
import type { StaffRole } from './roles.ts';
import { SIGN_IN, signedInActor } from './sign-ins.ts';

const selectRoles = prepared((queries, signInIds: Slot<readonly number[]>) =>
  queries
    .selectFrom('sessions')
    .innerJoin('profiles', 'profiles.user_id', 'sessions.user_id')
    .select(['id', 'role'])
    .where(isAmong(queries, 'id', signInIds)),
);

// A change of role locks the person's ledger account, as every actor does before this check. So once that change has
// returned, nothing more is committed with the old role.
const signInAs = (role: StaffRole): CredentialKind => ({
  async lockValid(transaction, ids, skipLocked) {
    const [validIds, holders] = await together([
      SIGN_IN.lockValid(transaction, ids, skipLocked),
      selectRoles(transaction.queries, ids),
    ]);
    return holders.filter((row) => row.role === role && validIds.includes(row.id)).map(({ id }) => id);
  },
  refusal: () =>
    new ApiError(403, 'not_allowed', 'Your role or your sign-in has ended, so nothing was done.').withParams({
      reason: 'role_ended',
    }),
});

const KINDS = { moderator: signInAs('moderator'), organiser: signInAs('organiser') };

export async function actorWithRole(queries: Queries, signIn: SignIn): Promise<Actor> {
  if (signIn.token) return signedInActor(signIn);
  const role = (await selectRoles(queries, [signIn.id]))[0]?.role;
  if (!role) return signedInActor(signIn);
  return {
    accountId: signIn.userId,
    permissions: [...MEMBER_PERMISSIONS, ...ROLE_PERMISSIONS[role]],
    credential: { kind: KINDS[role], id: signIn.id },
  };
}
