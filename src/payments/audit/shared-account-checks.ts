// Checks of shared accounts: that they mint nothing, who belongs to them, and what their members have paid.
import { sql } from 'kysely';
import { DAY_SECONDS } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import { formatCredits } from '../../ledger/amounts.ts';
import { type AuditCheck, MAX_FAULTS_PER_CHECK } from '../../ledger/audit.ts';
import { payerId } from './payment-checks.ts';

const sinceVersion = 14;

/** The member who paid, if the payer is a shared account. */
const payingMemberId = sql<
  number | null
>`case when action = 'pay' then actor_member_id else target_member_id end`;

export const hasRowIn = (table: string): string =>
  `exists (select 1 from ${table} where user_id = account.id)`;
const hasMember = (condition: string): string =>
  `exists (select 1 from account_members where account_id = account.id and ${condition})`;

/** Takes pairs of a condition on `account` and what is wrong with an account that meets it. */
export const faultsOfAccounts =
  (...rules: [condition: string, fault: string][]) =>
  async (queries: Queries): Promise<string[]> => {
    const faults: string[] = [];
    for (const [condition, fault] of rules) {
      const rows = await queries
        .selectFrom('ledger_accounts as account')
        .select('account.id')
        .where(sql.raw<boolean>(`(${condition})`))
        .orderBy('account.id')
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      faults.push(...rows.map(({ id }) => `Account ${id} ${fault}.`));
    }
    return faults;
  };

export const SHARED_ACCOUNT_CHECKS: readonly AuditCheck[] = [
  {
    claim: 'No shared account has a way to sign in, a staff role or an opening balance',
    sinceVersion,
    findFaults: faultsOfAccounts(
      [
        `exists (select 1 from profiles where user_id = account.id
          and coalesce(profiles.is_shared, 0) <> coalesce(account.is_shared, 0))`,
        'counts as shared in only one of its profile and the ledger',
      ],
      [
        `is_shared = 1 and (${['passkeys', 'recovery_codes', 'sessions'].map(hasRowIn).join(' or ')})`,
        'is shared, yet has a passkey, a recovery code or a sign-in',
      ],
      [
        'is_shared = 1 and exists (select 1 from profiles where user_id = account.id and role is not null)',
        'is shared, yet has a staff role',
      ],
      [
        `is_shared = 1 and exists (select 1 from ledger_entries join ledger_transfers on ledger_transfers.id = transfer_id
          where account_id = account.id and kind = 'opening')`,
        'is shared, yet has an opening balance',
      ],
    ),
  },
  {
    claim: 'Every open shared account has an owner, nothing else has members, and every member is a person',
    sinceVersion,
    findFaults: faultsOfAccounts(
      [`is_shared = 1 and closed_at is null and not ${hasMember("role = 'owner'")}`, 'has no owner'],
      [
        `(is_shared is null or closed_at is not null) and ${hasMember('true')}`,
        'has members, yet is no open shared account',
      ],
      [
        `(is_shared = 1 or closed_at is not null) and ${hasRowIn('account_members')}`,
        'is a member, yet is shared or closed',
      ],
    ),
  },
  {
    claim: "Every payment from a shared account is counted, once and in full, as its member's",
    sinceVersion,
    async findFaults(queries) {
      const isCounted = sql<boolean>`spending.transfer_id = transactions.transfer_id
        and spending.account_id = ${payerId} and spending.user_id = ${payingMemberId}
        and spending.amount = transactions.amount and spent_at = completed_at`;
      const uncounted = await queries
        .selectFrom('transactions')
        .innerJoin('ledger_accounts as payer', (join) => join.on('payer.id', '=', payerId))
        .select(['transactions.id', 'payer.id as account_id'])
        .where('is_shared', '=', 1)
        .where('status', '=', 'settled')
        // An organiser's reversal is no member's payment.
        .where('by_id', 'is', null)
        .where(sql<boolean>`not exists (select 1 from member_spendings as spending where ${isCounted})`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      const unfounded = await queries
        .selectFrom('member_spendings as spending')
        .select(['transfer_id', 'account_id', 'user_id'])
        .where(sql<boolean>`not exists (select 1 from transactions where ${isCounted})`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return [
        ...uncounted.map(
          ({ id, account_id }) =>
            `Account ${account_id} has paid in transaction ${id}, which is not counted as its member's.`,
        ),
        ...unfounded.map(
          ({ transfer_id, account_id, user_id }) =>
            `Account ${account_id} counts transfer ${transfer_id} as paid by account ${user_id}, which no transaction bears out.`,
        ),
      ];
    },
  },
  {
    claim: 'No spender has paid more in any 24 hours than their limit',
    sinceVersion,
    async findFaults(queries) {
      const total = sql<number>`(select sum(earlier.amount) from member_spendings as earlier
        where earlier.account_id = spending.account_id and earlier.user_id = spending.user_id
        and earlier.spent_at > spending.spent_at - ${sql.lit(DAY_SECONDS)} and earlier.transfer_id <= spending.transfer_id)`;
      const rows = await queries
        .selectFrom('member_spendings as spending')
        .select(['transfer_id', 'account_id', 'user_id', 'daily_limit', total.as('total')])
        .where('daily_limit', 'is not', null)
        .whereRef('daily_limit', '<', total)
        .orderBy('transfer_id')
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ transfer_id, account_id, user_id, daily_limit, total }) =>
          `Account ${account_id} has let account ${user_id} pay ${formatCredits(total)} in the 24 hours up to ` +
          `transfer ${transfer_id}, beyond their limit of ${formatCredits(Number(daily_limit))}.`,
      );
    },
  },
];
