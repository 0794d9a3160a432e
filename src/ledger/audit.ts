import { sql } from 'kysely';
import type { Queries } from '../database/dialect.ts';
import { formatCredits } from './amounts.ts';
import { MAX_SUPPLY_HUNDREDTHS, MINT } from './transfers.ts';

/** The database does the sums and returns only faults, so memory does not grow with the books. */
export const MAX_FAULTS_PER_CHECK = 100;

export const FIRST_VERSION_WITH_DEBTS = 12;

export interface AuditCheck {
  claim: string;
  /** The schema that it needs, if the first is not enough. */
  sinceVersion?: number;
  /** The first schema of which it is no longer true. */
  untilVersion?: number;
  /** If it fails, the checks after it cannot run. */
  isPrerequisite?: boolean;
  findFaults(queries: Queries, version: number): Promise<string[]>;
}

/** The kinds of transfer that can take from an account for the mint. */
const TAKING_KINDS = ['adjustment', 'charge', 'undo', 'reset', 'closing'] as const;

export const LEDGER_CHECKS: readonly AuditCheck[] = [
  {
    claim: 'No entry is too large to add up',
    isPrerequisite: true,
    async findFaults(queries) {
      const isTooLarge = (column: string) =>
        sql<boolean>`${sql.ref(column)} not between ${-MAX_SUPPLY_HUNDREDTHS} and ${MAX_SUPPLY_HUNDREDTHS}`;
      const rows = await queries
        .selectFrom('ledger_entries')
        .select(['account_id', 'transfer_id'])
        .where((eb) => eb.or([isTooLarge('amount'), isTooLarge('balance_after')]))
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        (row) => `Account ${row.account_id} has more in transfer ${row.transfer_id} than can ever be minted.`,
      );
    },
  },
  {
    claim: 'Every transfer has two entries that sum to zero',
    async findFaults(queries) {
      const total = sql<number>`coalesce(sum(amount), 0)`;
      const entries = sql<number>`count(account_id)`;
      const rows = await queries
        .selectFrom('ledger_transfers')
        .leftJoin('ledger_entries', 'transfer_id', 'id')
        .select(['id', total.as('total'), entries.as('entries')])
        .select(({ fn }) => [fn.min('account_id').as('first'), fn.max('account_id').as('last')])
        .groupBy('id')
        .having((eb) => eb.or([eb(total, '<>', 0), eb(entries, '<>', 2)]))
        .orderBy('id')
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(({ id, total, entries, first, last }) =>
        entries === 2
          ? `Transfer ${id}, between account ${first} and account ${last}, sums to ${formatCredits(total)}.`
          : `Transfer ${id} has ${entries} entries, not 2.`,
      );
    },
  },
  {
    claim: 'Every entry belongs to a transfer and an account',
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('ledger_entries')
        .leftJoin('ledger_transfers', 'ledger_transfers.id', 'transfer_id')
        .leftJoin('ledger_accounts', 'ledger_accounts.id', 'account_id')
        .select(['transfer_id', 'account_id', 'kind'])
        .where((eb) => eb.or([eb('kind', 'is', null), eb('balance', 'is', null)]))
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        (row) =>
          `Account ${row.account_id} has an entry in transfer ${row.transfer_id}, but the ${row.kind ? 'account' : 'transfer'} is missing.`,
      );
    },
  },
  {
    claim: 'Every balance equals the sum of its entries',
    async findFaults(queries) {
      const total = sql<number>`coalesce(sum(amount), 0)`;
      const rows = await queries
        .selectFrom('ledger_accounts')
        .leftJoin('ledger_entries', 'account_id', 'id')
        .select(['id', 'balance', total.as('total')])
        .groupBy(['id', 'balance'])
        .havingRef('balance', '<>', total)
        .orderBy('id')
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ id, balance, total }) =>
          `Account ${id} holds ${formatCredits(balance)}, but its entries sum to ${formatCredits(total)}.`,
      );
    },
  },
  {
    claim: 'Every entry records the balance that it left',
    async findFaults(queries) {
      const previous = sql<number>`lag(balance_after) over (partition by account_id order by transfer_id)`;
      const steps = queries
        .selectFrom('ledger_entries')
        .select([
          'account_id',
          'transfer_id',
          'balance_after',
          sql<number>`amount + coalesce(${previous}, 0)`.as('due'),
        ]);
      const rows = await queries
        .selectFrom(steps.as('steps'))
        .selectAll()
        .whereRef('balance_after', '<>', 'due')
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        (row) =>
          `Account ${row.account_id} records ${formatCredits(row.balance_after)} after transfer ${row.transfer_id}, ` +
          `not ${formatCredits(row.due)}.`,
      );
    },
  },
  {
    claim: 'Nobody but the mint is, or ever was, negative',
    untilVersion: FIRST_VERSION_WITH_DEBTS,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('ledger_accounts')
        .select('id')
        .where('balance', '<', 0)
        .union(queries.selectFrom('ledger_entries').select('account_id as id').where('balance_after', '<', 0))
        .orderBy('id')
        .limit(MAX_FAULTS_PER_CHECK + 1)
        .execute();
      return rows.filter(({ id }) => id !== MINT).map(({ id }) => `Account ${id} has gone below zero.`);
    },
  },
  {
    claim: 'Every opening balance and grant comes from the mint',
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('ledger_transfers')
        .innerJoin('ledger_entries', 'transfer_id', 'id')
        .select(['id', 'account_id'])
        .where('kind', 'not in', ['payment', ...TAKING_KINDS])
        .where('amount', '<', 0)
        .where('account_id', '<>', MINT)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map((row) => `Transfer ${row.id} is no payment, yet takes from account ${row.account_id}.`);
    },
  },
  {
    claim: 'Every closing leaves its account with neither money nor debt',
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('ledger_transfers')
        .innerJoin('ledger_entries', 'transfer_id', 'id')
        .select(['id', 'account_id'])
        .where('kind', '=', 'closing')
        .where('account_id', '<>', MINT)
        .where('balance_after', '<>', 0)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        (row) => `Transfer ${row.id} is a closing, yet leaves money in account ${row.account_id}.`,
      );
    },
  },
  {
    claim: 'Every adjustment, charge, undo, reset and closing is between an account and the mint',
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('ledger_transfers')
        .leftJoin('ledger_entries', (join) =>
          join.onRef('transfer_id', '=', 'id').on('account_id', '=', MINT),
        )
        .select(['id', 'kind'])
        .where('kind', 'in', TAKING_KINDS)
        .where('account_id', 'is', null)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ id, kind }) =>
          `Transfer ${id} is ${/^[aeiou]/.test(kind) ? 'an' : 'a'} ${kind}, yet the mint has no part in it.`,
      );
    },
  },
  {
    claim: 'No account is opened twice',
    async findFaults(queries) {
      const count = sql<number>`count(*)`;
      const rows = await queries
        .selectFrom('ledger_transfers')
        .innerJoin('ledger_entries', 'transfer_id', 'id')
        .select(['account_id', count.as('count')])
        .where('kind', '=', 'opening')
        .where('account_id', '<>', MINT)
        .groupBy('account_id')
        .having(count, '>', 1)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map((row) => `Account ${row.account_id} has ${row.count} opening balances.`);
    },
  },
];
