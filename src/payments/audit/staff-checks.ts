// Checks of what organisers can do to the books: debts, operations of the mint and reversals.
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
            or (kind not in ('charge', 'undo') and by_id is null and balance_floor < ${-MAX_AMOUNT_HUNDREDTHS}))`,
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
    claim: 'Every operation of the mint has moved its total',
    sinceVersion,
    async findFaults(queries) {
      const moved = sql<number>`coalesce((select -sum(ledger_entries.amount) from ledger_entries where account_id = ${MINT}
        and transfer_id between first_transfer_id and last_transfer_id), 0)`;
      const rows = await queries
        .selectFrom('mint_operations')
        .select(['id', 'kind', 'total', moved.as('moved')])
        .whereRef('total', '<>', moved)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ id, kind, total, moved }) =>
          `The ${kind} with the id ${id} records ${formatCredits(total)}, but has moved ${formatCredits(moved)}.`,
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
            or total <> coalesce(paid.refunded_amount, 0)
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
    claim: 'The list that organisers see has every transaction that is disclosed to them',
    sinceVersion,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('transactions')
        .select('id')
        .where(disclosed)
        .where(sql<boolean>`not exists (select 1 from disclosures where transaction_id = transactions.id)`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(({ id }) => `Transaction ${id} is missing from the list that organisers see.`);
    },
  },
];
