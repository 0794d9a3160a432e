// Checks of tokens: who holds them, and what they have moved lately.
import { sql } from 'kysely';
import { DAY_SECONDS } from '../../base/time.ts';
import { formatCredits } from '../../ledger/amounts.ts';
import { type AuditCheck, MAX_FAULTS_PER_CHECK } from '../../ledger/audit.ts';
import { faultsOfAccounts, hasRowIn } from './shared-account-checks.ts';

const sinceVersion = 21;

export const TOKEN_CHECKS: readonly AuditCheck[] = [
  {
    claim: "Every token is an active person's, and only an organiser's can grant",
    sinceVersion,
    findFaults: faultsOfAccounts(
      [
        `${hasRowIn('tokens')} and (is_shared = 1 or closed_at is not null
          or exists (select 1 from users where users.id = account.id and suspended_at is not null))`,
        'has a token, yet is shared, closed or suspended',
      ],
      [
        `exists (select 1 from tokens where user_id = account.id and scopes like '%grant%')
          and not exists (select 1 from profiles where user_id = account.id and role = 'organiser')`,
        'has a token that can grant, yet is no organiser',
      ],
    ),
  },
  {
    claim: 'What tokens have lately moved matches the ledger, and is within their daily limits',
    sinceVersion,
    async findFaults(queries) {
      const unfounded = await queries
        .selectFrom('token_spendings as spending')
        .select(['transfer_id', 'token_id'])
        .where(
          sql<boolean>`not exists (select 1 from transactions
            where transactions.transfer_id = spending.transfer_id and transactions.amount = spending.amount)
          and not exists (select 1 from mint_operations
            where first_transfer_id = spending.transfer_id and total = spending.amount)`,
        )
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      const total = sql<number>`(select sum(earlier.amount) from token_spendings as earlier
        where earlier.token_id = spending.token_id and earlier.transfer_id <= spending.transfer_id
        and earlier.spent_at > spending.spent_at - ${sql.lit(DAY_SECONDS)})`;
      const excessive = await queries
        .selectFrom('token_spendings as spending')
        .innerJoin('tokens', 'tokens.id', 'spending.token_id')
        .select(['transfer_id', 'token_id', 'user_id', total.as('total')])
        .where(sql<boolean>`coalesce(daily_limit, 0) < ${total}`)
        .orderBy('transfer_id')
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return [
        ...unfounded.map(
          ({ transfer_id, token_id }) =>
            `Token ${token_id} counts an amount for transfer ${transfer_id} that no payment or grant bears out.`,
        ),
        ...excessive.map(
          ({ transfer_id, token_id, user_id, total }) =>
            `Account ${user_id} has let token ${token_id} move ${formatCredits(total)} in the 24 hours up to ` +
            `transfer ${transfer_id}, beyond its limit.`,
        ),
      ];
    },
  },
];
