import { sql } from 'kysely';
import { formatCredits } from '../../ledger/amounts.ts';
import { type AuditCheck, MAX_FAULTS_PER_CHECK } from '../../ledger/audit.ts';

export const payerId = sql<number>`case when action = 'pay' then actor_id else target_id end`;
const payeeId = sql<number>`case when action = 'pay' then target_id else actor_id end`;

export const PAYMENT_CHECKS: readonly AuditCheck[] = [
  {
    claim: 'Every user has an account',
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('users')
        .leftJoin('ledger_accounts', 'ledger_accounts.id', 'users.id')
        .select('users.id')
        .where('balance', 'is', null)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(({ id }) => `User ${id} has no account.`);
    },
  },
  {
    claim: 'Only deleted users have closed accounts, and they hold nothing',
    sinceVersion: 3,
    async findFaults(queries) {
      const holding = await queries
        .selectFrom('users')
        .innerJoin('ledger_accounts', 'ledger_accounts.id', 'users.id')
        .select(['users.id', 'balance'])
        .where('deleted_at', 'is not', null)
        .where('balance', '<>', 0)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      const emptied = await queries
        .selectFrom('ledger_transfers')
        .innerJoin('ledger_entries', 'transfer_id', 'ledger_transfers.id')
        .innerJoin('users', 'users.id', 'account_id')
        .select(['transfer_id', 'account_id'])
        .where('kind', '=', 'closing')
        .where('deleted_at', 'is', null)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return [
        ...holding.map(({ id, balance }) => `User ${id} is deleted, yet holds ${formatCredits(balance)}.`),
        ...emptied.map(
          (row) => `Transfer ${row.transfer_id} closes account ${row.account_id}, whose user is not deleted.`,
        ),
      ];
    },
  },
  {
    claim: 'An account takes no more payments exactly if its user is deleted',
    sinceVersion: 7,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('users')
        .innerJoin('ledger_accounts', 'ledger_accounts.id', 'users.id')
        .select(['users.id', 'closed_at'])
        .where(sql<boolean>`(closed_at is null) <> (deleted_at is null)`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(({ id, closed_at }) =>
        closed_at === null
          ? `Account ${id} is open, yet its user is deleted.`
          : `Account ${id} is closed, yet its user is not deleted.`,
      );
    },
  },
  {
    claim: 'Every settled transaction has one transfer, of its amount, between its parties',
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('transactions')
        .leftJoin('ledger_entries as debit', (join) =>
          join
            .onRef('debit.transfer_id', '=', 'transactions.transfer_id')
            .on('debit.account_id', '=', payerId),
        )
        .leftJoin('ledger_entries as credit', (join) =>
          join
            .onRef('credit.transfer_id', '=', 'transactions.transfer_id')
            .on('credit.account_id', '=', payeeId),
        )
        .select(['id', 'transactions.amount', payerId.as('payer'), payeeId.as('payee')])
        .where('status', '=', 'settled')
        .where(
          sql<boolean>`(coalesce(debit.amount, 0) <> -transactions.amount or coalesce(credit.amount, 0) <> transactions.amount)`,
        )
        .orderBy('id')
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ id, amount, payer, payee }) =>
          `Transaction ${id} has no transfer of ${formatCredits(amount)} from account ${payer} to account ${payee}.`,
      );
    },
  },
  {
    claim: 'No other transaction has moved money',
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('transactions')
        .select(['id', 'status', 'transfer_id', payerId.as('payer')])
        .where('status', '<>', 'settled')
        .where('transfer_id', 'is not', null)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        (row) =>
          `Transaction ${row.id} is ${row.status}, yet has transfer ${row.transfer_id} from account ${row.payer}.`,
      );
    },
  },
  {
    claim: 'Every request is for the amount that was asked',
    sinceVersion: 2,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('transactions')
        .select(['id', 'amount', 'asked_amount', 'actor_id', 'target_id'])
        .whereRef('amount', '<>', 'asked_amount')
        .orderBy('id')
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        (row) =>
          `Transaction ${row.id} is for ${formatCredits(row.amount)}, but account ${row.actor_id} asked ` +
          `account ${row.target_id} for ${formatCredits(Number(row.asked_amount))}.`,
      );
    },
  },
  {
    claim: 'Every payment in the ledger belongs to exactly one transaction',
    async findFaults(queries) {
      const count = sql<number>`count(transactions.id)`;
      const rows = await queries
        .selectFrom('ledger_transfers')
        .leftJoin('transactions', 'transfer_id', 'ledger_transfers.id')
        .select(['ledger_transfers.id', count.as('count')])
        .select((eb) =>
          eb
            .selectFrom('ledger_entries')
            .select(({ fn }) => fn.min('account_id').as('id'))
            .whereRef('ledger_entries.transfer_id', '=', 'ledger_transfers.id')
            .where('ledger_entries.amount', '<', 0)
            .as('payer'),
        )
        .where('kind', '=', 'payment')
        .groupBy('ledger_transfers.id')
        .having(count, '<>', 1)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ id, count, payer }) =>
          `Transfer ${id} belongs to ${count} transactions.${payer === null ? '' : ` It takes from account ${payer}.`}`,
      );
    },
  },
];
