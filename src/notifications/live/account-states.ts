// One cheap look at many sign-ins, tokens or memberships: whether each still holds, and whether its account has news.
import { sql } from 'kysely';
import { byId } from '../../base/lists.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import { dialectOf, isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';

export interface AccountState {
  latestId: number | null;
  readId: number | null;
  withdrawals: number | null;
  balance: number;
}

const COLUMNS = ['read_notification_id as readId', 'withdrawal_count as withdrawals', 'balance'] as const;

const latestIdOf = (queries: Queries, accountColumn: string) =>
  queries
    .selectFrom('notifications')
    .select('notifications.id')
    .where(dialectOf(queries).equalsOnItsIndex('notifications.user_id', sql.ref(accountColumn)))
    .orderBy('notifications.user_id', 'desc')
    .orderBy('notifications.id', 'desc')
    .limit(1)
    .as('latestId');

export const isSameState = (one: AccountState, other: AccountState | undefined): boolean =>
  one.latestId === other?.latestId &&
  one.readId === other.readId &&
  one.withdrawals === other.withdrawals &&
  one.balance === other.balance;

const selectStatesOf = (table: 'sessions' | 'tokens') =>
  prepared((queries, ids: Slot<readonly number[]>, now: Slot<number>) =>
    queries
      .selectFrom(table)
      .innerJoin('profiles', 'profiles.user_id', `${table}.user_id`)
      .innerJoin('ledger_accounts', 'ledger_accounts.id', `${table}.user_id`)
      .select([sql.ref<number>(`${table}.id`).as('id'), ...COLUMNS, latestIdOf(queries, `${table}.user_id`)])
      .where(isAmong(queries, `${table}.id`, ids))
      // Nearly all are still valid, so `+ 0` keeps a planner from starting with the index of expiries.
      .where(sql`expires_at + 0`, '>', now),
  );
const SELECT_STATES = { sessions: selectStatesOf('sessions'), tokens: selectStatesOf('tokens') };

/** By the id of the sign-in or the token. Those that have ended are left out. */
export async function readAccountStates(
  queries: Queries,
  ids: readonly number[],
  table: keyof typeof SELECT_STATES = 'sessions',
): Promise<Map<number, AccountState>> {
  return byId(ids.length === 0 ? [] : await SELECT_STATES[table](queries, ids, nowSeconds()));
}

const selectSharedStates = prepared((queries, membershipIds: Slot<readonly number[]>) =>
  queries
    .selectFrom('account_members')
    .innerJoin('users', 'users.id', 'account_id')
    .innerJoin('profiles', 'profiles.user_id', 'account_id')
    .innerJoin('ledger_accounts', 'ledger_accounts.id', 'account_id')
    .select(['account_members.id', ...COLUMNS, latestIdOf(queries, 'account_members.account_id')])
    .where(isAmong(queries, 'account_members.id', membershipIds))
    .where('suspended_at', 'is', null),
);

/** Of shared accounts, by the id of the membership. Those that have ended, or whose account is suspended, are left out. */
export async function readSharedStates(
  queries: Queries,
  membershipIds: readonly number[],
): Promise<Map<number, AccountState>> {
  return byId(membershipIds.length === 0 ? [] : await selectSharedStates(queries, membershipIds));
}
