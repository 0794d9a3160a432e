// Checks of what is stored only to make reads fast, against the records that it is derived from.

import { sql } from 'kysely';
import { HOUR_SECONDS } from '../../base/time.ts';
import { formatCredits } from '../../ledger/amounts.ts';
import { type AuditCheck, FIRST_VERSION_WITH_DEBTS, MAX_FAULTS_PER_CHECK } from '../../ledger/audit.ts';
import { IDS_PER_RANGE } from '../../ledger/periods.ts';

const SINCE_VERSION = 7;

const isShared = sql`case when audience = 'private' then 0 else 1 end`;
const isPublic = sql`case when audience = 'public' then 1 else 0 end`;
const isRowOf = (party: string, other: string) => sql`(activity.user_id = ${sql.ref(party)}
  and shared = ${isShared} and activity.transfer_id = transactions.transfer_id and other_id = ${sql.ref(other)}
  and is_public = ${isPublic} and activity.completed_at = transactions.completed_at)`;
const [isActorsRow, isTargetsRow] = [isRowOf('actor_id', 'target_id'), isRowOf('target_id', 'actor_id')];

const roundedDown = (column: string, step: number) =>
  sql`${sql.ref(column)} - ${sql.ref(column)} % ${sql.lit(step)}`;

export const DERIVED_CHECKS: readonly AuditCheck[] = [
  {
    claim: "Every settled transaction is in both parties' activity, and nothing else is",
    sinceVersion: SINCE_VERSION,
    async findFaults(queries) {
      const missing = await queries
        .selectFrom('transactions')
        .select(['id', 'actor_id', 'target_id'])
        .where('status', '=', 'settled')
        .where(
          sql<boolean>`(not exists (select 1 from activity where ${isActorsRow})
            or not exists (select 1 from activity where ${isTargetsRow}))`,
        )
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      const stray = await queries
        .selectFrom('activity')
        .leftJoin('transactions', 'transactions.transfer_id', 'activity.transfer_id')
        .select(['user_id', 'activity.transfer_id'])
        .where(sql<boolean>`(id is null or not (${isActorsRow} or ${isTargetsRow}))`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return [
        ...missing.map(
          (row) =>
            `Transaction ${row.id} is missing from the activity of account ${row.actor_id} or account ${row.target_id}.`,
        ),
        ...stray.map(
          (row) =>
            `Account ${row.user_id} has activity for transfer ${row.transfer_id} that matches no transaction.`,
        ),
      ];
    },
  },
  {
    claim: 'Every transfer can be found by its time',
    sinceVersion: SINCE_VERSION,
    async findFaults(queries) {
      const [hourStart, firstId] = [
        roundedDown('created_at', HOUR_SECONDS),
        roundedDown('id', IDS_PER_RANGE),
      ];
      const due = queries
        .selectFrom('ledger_transfers')
        .select(({ fn }) => [hourStart.as('due_hour'), firstId.as('due_id'), fn.min('id').as('transfer_id')])
        .groupBy(['due_hour', 'due_id']);
      const rows = await queries
        .selectFrom(due.as('due'))
        .select('transfer_id')
        .where(
          sql<boolean>`not exists (select 1 from ledger_hours where hour_start = due_hour and first_id = due_id)`,
        )
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        (row) => `Transfer ${row.transfer_id} is not listed under its hour, so a statement could miss it.`,
      );
    },
  },
  {
    claim: 'Every daily total holds what was paid without a signature',
    sinceVersion: SINCE_VERSION,
    async findFaults(queries, version) {
      const paid = sql<number>`-sum(ledger_entries.amount)`;
      const rows = await queries
        .selectFrom('ledger_accounts')
        .innerJoin('ledger_entries', 'account_id', 'ledger_accounts.id')
        .innerJoin('transactions', 'transactions.transfer_id', 'ledger_entries.transfer_id')
        .select(['account_id', 'unsigned_total', paid.as('paid')])
        .where('unsigned_total', 'is not', null)
        .where('ledger_entries.amount', '<', 0)
        .where('key_fingerprint', 'is', null)
        .$if(version >= FIRST_VERSION_WITH_DEBTS, (query) => query.where('transactions.by_id', 'is', null))
        .whereRef('completed_at', '>', 'unsigned_since')
        .groupBy(['account_id', 'unsigned_total'])
        .havingRef(paid, '>', 'unsigned_total')
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        (row) =>
          `Account ${row.account_id} has paid ${formatCredits(row.paid)} without a signature, ` +
          `but its daily limit counts ${formatCredits(Number(row.unsigned_total))}.`,
      );
    },
  },
];
