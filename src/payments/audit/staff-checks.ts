// Checks of what organisers can do to the books: debts, reversals and what they may see.
import { sql } from 'kysely';
import { formatCredits, MAX_AMOUNT_HUNDREDTHS } from '../../ledger/amounts.ts';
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
    claim: 'Every refund goes back the way that its payment came, and none gives back too much',
    sinceVersion,
    async findFaults(queries) {
      const refunds = queries
        .selectFrom('transactions')
        .select(({ fn }) => ['refund_of', 'actor_id', 'target_id', fn.sum<number>('amount').as('total')])
        .where('refund_of', 'is not', null)
        .groupBy(['refund_of', 'actor_id', 'target_id']);
      const wrong = await queries
        .selectFrom(refunds.as('refunds'))
        .leftJoin('transactions as paid', 'paid.id', 'refunds.refund_of')
        .select(['refunds.refund_of as id', 'refunds.actor_id'])
        .where(
          sql<boolean>`(paid.id is null or paid.status <> 'settled' or total > paid.amount
            or refunds.actor_id <> case when paid.action = 'pay' then paid.target_id else paid.actor_id end
            or refunds.actor_id + refunds.target_id <> paid.actor_id + paid.target_id)`,
        )
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return wrong.map(
        ({ id, actor_id }) => `What account ${actor_id} has paid back does not match transaction ${id}.`,
      );
    },
  },
  {
    claim: 'Every payment counts as paid back exactly what its refunds add up to',
    sinceVersion,
    async findFaults(queries) {
      // No index leads from a payment to its refunds, so one grouping brings them together.
      const { rows } = await sql<{ id: number; counted: number; paid: number }>`
        select id, sum(counted) as counted, sum(paid) as paid from (
          select id, refunded_amount as counted, 0 as paid from transactions where refunded_amount is not null
          union all select refund_of, 0, amount from transactions where refund_of is not null
        ) as sides group by id having sum(sides.counted) <> sum(sides.paid)
        limit ${sql.lit(MAX_FAULTS_PER_CHECK)}`.execute(queries);
      return rows.map(
        ({ id, counted, paid }) =>
          `Transaction ${id} counts ${formatCredits(counted)} as paid back, but its refunds add up to ${formatCredits(paid)}.`,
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
