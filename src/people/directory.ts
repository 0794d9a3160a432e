// Every account, as the operator sees it.
import type { Role } from '../actors/roles.ts';
import { inPages } from '../api/paging.ts';
import type { Queries } from '../database/dialect.ts';
import { toCredits } from '../ledger/amounts.ts';
import { displayNameOf } from './persons.ts';

const USERS_PER_READ = 500;

export interface Listing {
  id: number;
  username: string;
  displayName: string;
  role: Role;
  /** Only for a shared account. */
  shared?: true;
  /** Only for a study's scripted account. */
  confederate?: true;
  balance: number;
  passkeysCount: number;
  dateCreated: number;
  dateLastSignIn: number | null;
  dateSuspended: number | null;
}

/** Without the deleted. */
export function selectAccounts(queries: Queries) {
  return queries
    .selectFrom('users')
    .innerJoin('profiles', 'profiles.user_id', 'users.id')
    .innerJoin('ledger_accounts', 'ledger_accounts.id', 'users.id')
    .select([
      'users.id',
      'username',
      'name',
      'first_name',
      'last_name',
      'balance',
      'role',
      'invite_id',
      'credit_limit',
      'profiles.is_shared',
      'is_confederate',
    ])
    .select(['created_at', 'last_sign_in_at', 'suspended_at'])
    .select((eb) =>
      eb
        .selectFrom('passkeys')
        .select(eb.fn.countAll<number>().as('count'))
        .whereRef('passkeys.user_id', '=', 'users.id')
        .as('passkeys_count'),
    );
}

/** By id, without the deleted. */
export function listAccounts(
  queries: Queries,
  { id, isSuspended }: { id?: number; isSuspended?: boolean } = {},
): AsyncGenerator<Listing> {
  let accounts = selectAccounts(queries).orderBy('users.id').limit(USERS_PER_READ);
  if (id !== undefined) accounts = accounts.where('users.id', '=', id);
  if (isSuspended !== undefined)
    accounts = accounts.where('suspended_at', isSuspended ? 'is not' : 'is', null);
  return inPages(async (afterId) =>
    (await accounts.where('users.id', '>', afterId).execute()).map((row) => ({
      id: row.id,
      username: row.username,
      displayName: displayNameOf(row),
      role: row.role ?? 'member',
      ...(row.is_shared === 1 && { shared: true as const }),
      ...(row.is_confederate === 1 && { confederate: true as const }),
      balance: toCredits(row.balance),
      passkeysCount: row.passkeys_count ?? 0,
      dateCreated: row.created_at,
      dateLastSignIn: row.last_sign_in_at,
      dateSuspended: row.suspended_at,
    })),
  );
}
