// One cheap look at many sign-ins, tokens or memberships: whether each still holds, and whether its account has news.
import { sql } from 'kysely';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';

export interface AccountState {
  latestId: number | null;
  readId: number | null;
  withdrawals: number | null;
  balance: number;
}

type Source = Pick<Database, 'queries' | 'dialect'>;

const COLUMNS = ['read_notification_id as readId', 'withdrawal_count as withdrawals', 'balance'] as const;

const latestIdOf = ({ queries, dialect }: Source, accountColumn: string) =>
  queries
    .selectFrom('notifications')
    .select('notifications.id')
    .where(dialect.equalsOnItsIndex('notifications.user_id', sql.ref(accountColumn)))
    .orderBy('notifications.user_id', 'desc')
    .orderBy('notifications.id', 'desc')
    .limit(1)
    .as('latestId');

const toStates = (rows: ({ id: number } & AccountState)[]): Map<number, AccountState> =>
  new Map(rows.map(({ id, ...state }) => [id, state]));

/** By the id of the sign-in or the token. Those that have ended are left out. */
export async function readAccountStates(
  source: Source,
  ids: readonly number[],
  table: 'sessions' | 'tokens' = 'sessions',
): Promise<Map<number, AccountState>> {
  if (ids.length === 0) return new Map();
  const rows = await source.queries
    .selectFrom(table)
    .innerJoin('profiles', 'profiles.user_id', `${table}.user_id`)
    .innerJoin('ledger_accounts', 'ledger_accounts.id', `${table}.user_id`)
    .select([sql.ref<number>(`${table}.id`).as('id'), ...COLUMNS, latestIdOf(source, `${table}.user_id`)])
    .where(`${table}.id`, 'in', ids)
    .where('expires_at', '>', nowSeconds())
    .execute();
  return toStates(rows);
}

/** Of shared accounts, by the id of the membership. Those that have ended, or whose account is suspended, are left out. */
export async function readSharedStates(
  source: Source,
  membershipIds: readonly number[],
): Promise<Map<number, AccountState>> {
  if (membershipIds.length === 0) return new Map();
  const rows = await source.queries
    .selectFrom('account_members')
    .innerJoin('users', 'users.id', 'account_id')
    .innerJoin('profiles', 'profiles.user_id', 'account_id')
    .innerJoin('ledger_accounts', 'ledger_accounts.id', 'account_id')
    .select(['account_members.id', ...COLUMNS, latestIdOf(source, 'account_members.account_id')])
    .where('account_members.id', 'in', membershipIds)
    .where('suspended_at', 'is', null)
    .execute();
  return toStates(rows);
}
