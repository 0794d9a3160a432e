// Checks of what organisers can do to the books: debts, reversals and what they may see.
import { sql } from 'kysely';
import { MAX_AMOUNT_HUNDREDTHS } from '../../ledger/amounts.ts';
import { type AuditCheck, FIRST_VERSION_WITH_DEBTS, MAX_FAULTS_PER_CHECK } from '../../ledger/audit.ts';
import { MINT } from '../../ledger/transfers.ts';
import { disclosed } from '../transactions/visibility.ts';

const sinceVersion = FIRST_VERSION_WITH_DEBTS;

export const STAFF_CHECKS: readonly AuditCheck[] = [
  {
    claim: 'Every debt comes from credit, or from a charge, an undo or a reversal',
    sinceVersion,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('ledger_entries')
        .innerJoin('ledger_transfers', 'id', 'transfer_id')
        .select(['account_id', 'transfer_id'])
        .where('account_id', '<>', MINT)
        .where('amount', '<', 0)
        .where('balance_after', '<', 0)
        .where(
          sql<boolean>`(balance_after < coalesce(balance_floor, 0)
            or (kind not in ('charge', 'undo') and (kind <> 'payment' or by_id is null) and balance_floor < ${-MAX_AMOUNT_HUNDREDTHS}))`,
        )
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        (row) =>
          `Account ${row.account_id} has gone below zero in transfer ${row.transfer_id}, beyond what was allowed.`,
      );
    },
  },
  {
    claim:
      'Every payment that an organiser has ordered is a private refund, and the ledger names the same organiser',
    sinceVersion,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('transactions')
        .leftJoin('ledger_transfers', 'ledger_transfers.id', 'transfer_id')
        .select(['transactions.id', 'actor_id'])
        .where(
          sql<boolean>`(coalesce(transactions.by_id, 0) <> coalesce(ledger_transfers.by_id, 0)
            or (transactions.by_id is not null and (refund_of is null or audience <> 'private')))`,
        )
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ id, actor_id }) =>
          `Transaction ${id}, of account ${actor_id}, names an organiser, yet is not recorded as their reversal.`,
      );
    },
  },
  {
    claim: 'The list that organisers see has every transaction that is disclosed to them, and no other',
    sinceVersion,
    async findFaults(queries) {
      const isListed = sql<boolean>`(transaction_id = transactions.id
        and disclosures.actor_id = transactions.actor_id and disclosures.target_id = transactions.target_id)`;
      const missing = await queries
        .selectFrom('transactions')
        .select('id')
        .where(disclosed)
        .where(sql<boolean>`not exists (select 1 from disclosures where ${isListed})`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      const stray = await queries
        .selectFrom('disclosures')
        .select('transaction_id as id')
        .where(sql<boolean>`not exists (select 1 from transactions where ${isListed} and ${disclosed})`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return [
        ...missing.map(({ id }) => `Transaction ${id} is missing from the list that organisers see.`),
        ...stray.map(({ id }) => `The list that organisers see has a wrong row for transaction ${id}.`),
      ];
    },
  },
];
