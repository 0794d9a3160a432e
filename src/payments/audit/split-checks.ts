// Checks of the kept splits against their requests.
import { sql } from 'kysely';
import { type AuditCheck, MAX_FAULTS_PER_CHECK } from '../../ledger/audit.ts';

const sinceVersion = 15;

export const SPLIT_CHECKS: readonly AuditCheck[] = [
  {
    claim:
      'Every split starts with the request of its id, asks nobody twice, and its shares add up to its amount',
    sinceVersion,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('splits')
        .leftJoin('split_shares', 'split_id', 'splits.id')
        .leftJoin('transactions', 'transactions.id', 'transaction_id')
        .select(['splits.id', 'account_id'])
        .groupBy(['splits.id', 'account_id', 'splits.amount', 'own_share'])
        .having(
          sql<boolean>`(coalesce(min(transactions.id), 0) <> splits.id
            or count(distinct transactions.target_id) <> count(*)
            or min(own_share) < 0 or min(splits.amount) - sum(transactions.amount) <> min(own_share))`,
        )
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ id, account_id }) => `Split ${id}, of account ${account_id}, does not match its shares.`,
      );
    },
  },
  {
    claim: 'Every share is a request by whoever split the bill',
    sinceVersion,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('split_shares')
        .leftJoin('splits', 'splits.id', 'split_id')
        .leftJoin('transactions', 'transactions.id', 'transaction_id')
        .select([
          'transaction_id',
          'split_id',
          sql<number | null>`coalesce(account_id, actor_id)`.as('owner'),
        ])
        .where(
          sql<boolean>`(splits.id is null or transactions.id is null or action <> 'request' or actor_id <> account_id)`,
        )
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(({ transaction_id, split_id, owner }) => {
        const fault = owner === null ? 'neither exists' : `account ${owner} has asked for no such share`;
        return `Transaction ${transaction_id} is listed as a share of split ${split_id}, but ${fault}.`;
      });
    },
  },
];
