import { notAMember } from '../actors/members.ts';
import { rowsToRead } from '../api/paging.ts';
import { DAY_SECONDS, nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import { toCredits } from '../ledger/amounts.ts';
import { countUnreadOfEach } from '../notifications/inbox.ts';
import { spentSince } from '../payments/commands/parts/member-limits.ts';
import { findParties } from '../people/persons.ts';
import { findMemberships, requireMember } from './memberships.ts';
import {
  ACCOUNT_PAGE_SIZE,
  type AccountMemberPage,
  type AccountMemberPaging,
  MEMBER_PAGE_SIZE,
  type SharedAccount,
  type SharedAccountPage,
  type SharedAccountPaging,
} from './schemas.ts';

const toLimit = (hundredths: number | null): number | null =>
  hundredths === null ? null : toCredits(hundredths);

/** The shared accounts that someone belongs to, by id. */
export async function listAccounts(
  queries: Queries,
  userId: number,
  { limit, lastAccountID = 0 }: SharedAccountPaging = {},
): Promise<SharedAccountPage> {
  const rows = await queries
    .selectFrom('account_members')
    .innerJoin('users', 'users.id', 'account_id')
    .innerJoin('ledger_accounts', 'ledger_accounts.id', 'account_id')
    .select(['account_id', 'role', 'daily_limit', 'balance', 'suspended_at'])
    .select(spentSince(nowSeconds() - DAY_SECONDS).as('spent'))
    .where('user_id', '=', userId)
    .where('account_id', '>', lastAccountID)
    .orderBy('account_id')
    .limit(rowsToRead(limit, ACCOUNT_PAGE_SIZE))
    .execute();
  const ids = rows.map(({ account_id }) => account_id);
  const people = await findParties(queries, ids);
  const unreadCounts = await countUnreadOfEach(queries, ids);
  const accounts = rows.flatMap(({ account_id, role, daily_limit, balance, suspended_at, spent }) => {
    const person = people.get(account_id);
    if (!person || person.deleted) return [];
    const account: SharedAccount = {
      ...person,
      role,
      dailyLimit: toLimit(daily_limit),
      balance: toCredits(balance),
      unreadCount: unreadCounts.get(account_id) ?? 0,
    };
    if (daily_limit !== null) account.limitLeft = toCredits(Math.max(0, daily_limit - (spent ?? 0)));
    if (suspended_at !== null) account.suspended = true;
    return account;
  });
  return { accounts, pagination: { lastAccountID: ids.at(-1) ?? null } };
}

export async function getAccount(
  queries: Queries,
  userId: number,
  accountId: number,
): Promise<SharedAccount> {
  const [next] = (await listAccounts(queries, userId, { limit: 1, lastAccountID: accountId - 1 })).accounts;
  if (next?.id !== accountId) throw notAMember();
  return next;
}

/** By id. No block hides a member here, since everyone should know who can spend the account's money. */
export async function listMembers(
  queries: Queries,
  viewerId: number,
  accountId: number,
  { limit, lastUserID = 0 }: AccountMemberPaging = {},
): Promise<AccountMemberPage> {
  const all = await findMemberships(queries, { account_id: accountId });
  requireMember(all, viewerId);
  const rows = all
    .filter(({ user_id }) => user_id > lastUserID)
    .sort((left, right) => left.user_id - right.user_id)
    .slice(0, rowsToRead(limit, MEMBER_PAGE_SIZE));
  const ids = rows.map(({ user_id }) => user_id);
  const people = await findParties(queries, ids);
  const members = rows.flatMap(({ user_id, role, daily_limit }) => {
    const person = people.get(user_id);
    return person ? { ...person, staffRole: person.role, role, dailyLimit: toLimit(daily_limit) } : [];
  });
  return { members, pagination: { lastUserID: ids.at(-1) ?? null } };
}
