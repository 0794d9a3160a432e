// Checks of refunds. An organiser's reversal is one too.
import { sql } from 'kysely';
import { formatCredits } from '../../ledger/amounts.ts';
import { type AuditCheck, FIRST_VERSION_WITH_DEBTS, MAX_FAULTS_PER_CHECK } from '../../ledger/audit.ts';

const FIRST_VERSION_WITH_REFUNDS = 15;

export const REFUND_CHECKS: readonly AuditCheck[] = [
  {
    claim: 'Every refund goes back the way that its payment came, and none gives back too much',
    sinceVersion: FIRST_VERSION_WITH_DEBTS,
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
    sinceVersion: FIRST_VERSION_WITH_DEBTS,
    async findFaults(queries) {
      // This does not rely on the table `refunds`, which may itself be wrong, so one grouping brings them together.
      const { rows } = await sql<{ id: number; payee: number; counted: number; paid: number }>`
        select id, min(payee) as payee, sum(counted) as counted, sum(paid) as paid from (
          select id, case when action = 'pay' then target_id else actor_id end as payee,
            refunded_amount as counted, 0 as paid from transactions where refunded_amount is not null
          union all select refund_of, actor_id, 0, amount from transactions where refund_of is not null
        ) as sides group by id having sum(sides.counted) <> sum(sides.paid)
        limit ${sql.lit(MAX_FAULTS_PER_CHECK)}`.execute(queries);
      return rows.map(
        ({ id, payee, counted, paid }) =>
          `Transaction ${id} counts ${formatCredits(counted)} as paid back by account ${payee}, but its refunds add up to ${formatCredits(paid)}.`,
      );
    },
  },
  {
    claim: 'Every refund is a private payment, and only an organiser has paid back a refund',
    sinceVersion: FIRST_VERSION_WITH_REFUNDS,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('transactions as refund')
        .innerJoin('transactions as paid', 'paid.id', 'refund.refund_of')
        .select(['refund.id', 'refund.actor_id', 'refund.refund_of'])
        .where(
          sql<boolean>`(refund.action <> 'pay' or refund.status <> 'settled' or refund.audience <> 'private'
            or refund.transfer_id <= paid.transfer_id or (paid.refund_of is not null and refund.by_id is null))`,
        )
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ id, actor_id, refund_of }) =>
          `Transaction ${id}, of account ${actor_id}, is not allowed as a refund of transaction ${refund_of}.`,
      );
    },
  },
  {
    claim: "Every payment's list of refunds has all of them, and nothing else",
    sinceVersion: FIRST_VERSION_WITH_REFUNDS,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('transactions')
        .leftJoin('refunds', 'transaction_id', 'id')
        .select(['id', 'actor_id'])
        .where(sql<boolean>`coalesce(refund_of, 0) <> coalesce(payment_id, 0)`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      const stray = await queries
        .selectFrom('refunds')
        .leftJoin('transactions as paid', 'paid.id', 'payment_id')
        .select(['transaction_id', 'payment_id', 'paid.actor_id'])
        .where(sql<boolean>`not exists (select 1 from transactions where transactions.id = transaction_id)`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return [
        ...rows.map(
          ({ id, actor_id }) =>
            `Transaction ${id}, of account ${actor_id}, does not match the list of refunds.`,
        ),
        ...stray.map(({ transaction_id, payment_id, actor_id }) => {
          const owner = actor_id === null ? '' : `, of account ${actor_id},`;
          return `Transaction ${payment_id}${owner} lists the refund ${transaction_id}, which does not exist.`;
        }),
      ];
    },
  },
];
