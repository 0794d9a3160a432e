import type { Selectable } from 'kysely';
import { byId } from '../base/lists.ts';
import type { Queries } from '../database/dialect.ts';
import { isAmong } from '../database/dialect-of.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import type { Tables } from '../database/tables.ts';
import { MINT } from './transfers.ts';

export type Account = Readonly<Selectable<Tables['ledger_accounts']>>;

const selectAccounts = (queries: Queries, ids: Slot<readonly number[]>) =>
  queries
    .selectFrom('ledger_accounts')
    .selectAll()
    .where(isAmong(queries, 'id', ids))
    .orderBy('id');
const read = prepared(selectAccounts);
const lockAll = prepared((queries, ids: Slot<readonly number[]>) => selectAccounts(queries, ids).forUpdate());
const lockFree = prepared((queries, ids: Slot<readonly number[]>) =>
  selectAccounts(queries, ids).forUpdate().skipLocked(),
);

const lockWithSitePolicy = prepared((queries, ids: Slot<readonly number[]>) =>
  selectAccounts(queries, ids)
    .select((eb) => [
      eb.selectFrom('site_settings').select('site_settings.credit_limit').as('site_credit_limit'),
      eb.selectFrom('site_settings').select('oversight').as('site_oversight'),
    ])
    .forUpdate(),
);

/** The settings that every payment must follow. */
export interface SitePolicy {
  creditLimitHundredths: number;
  oversight: boolean;
}

/** As `lockAccounts`. The same statement reads the stored policy, so that a batch needs no statement for it. */
export async function lockForPosting(
  queries: Queries,
  ids: readonly number[],
): Promise<{ accounts: Map<number, Account>; policy: SitePolicy }> {
  const rows = await lockWithSitePolicy(queries, ids);
  const policy = {
    creditLimitHundredths: rows[0]?.site_credit_limit ?? 0,
    oversight: rows[0]?.site_oversight === 1,
  };
  return { accounts: byId<Account>(rows), policy };
}

export async function findAccounts(queries: Queries, ids: readonly number[]): Promise<Map<number, Account>> {
  return byId(await read(queries, ids));
}

/**
 * Locks in the order of the ids, so that two writers can never wait for each other.
 *
 * @param skipLocked Wait for nothing, and leave out the accounts that someone else has locked.
 */
export async function lockAccounts(
  queries: Queries,
  ids: readonly number[],
  skipLocked = false,
): Promise<Map<number, Account>> {
  return byId(await (skipLocked ? lockFree : lockAll)(queries, ids));
}

/** False for a deleted person's account, and for an id that is nobody's. */
export function isOpen(account: Account | undefined): account is Account {
  return account?.closed_at === null;
}

export async function readBalance(queries: Queries, accountId: number): Promise<number> {
  const account = queries.selectFrom('ledger_accounts').select('balance').where('id', '=', accountId);
  return (await account.executeTakeFirstOrThrow()).balance;
}

const selectCreditLimits = prepared((queries, accountId: Slot<number>) =>
  queries
    .selectFrom('ledger_accounts')
    .select((eb) => [
      'credit_limit',
      eb.selectFrom('site_settings').select('site_settings.credit_limit').as('site_credit_limit'),
    ])
    .where('ledger_accounts.id', '=', accountId),
);

/** How far below zero a payment may take the account, in hundredths: its own limit, or else the site's. */
export function creditLimitOf(account: Pick<Account, 'credit_limit'>, siteLimit: number): number {
  return account.credit_limit ?? siteLimit;
}

/** The accounts whose debt is beyond their credit limit. A debt within it is how mutual credit works. */
export function selectOverdrawn(queries: Queries, siteLimit: number) {
  return queries
    .selectFrom('ledger_accounts')
    .where((eb) => eb(eb('balance', '+', eb.fn.coalesce('credit_limit', eb.lit(siteLimit))), '<', 0))
    .where('id', '<>', MINT);
}

export async function readCreditLimit(
  queries: Queries,
  accountId: number,
  lockedPolicy: Partial<SitePolicy>,
): Promise<number> {
  const [row] = await selectCreditLimits(queries, accountId);
  return row ? creditLimitOf(row, lockedPolicy.creditLimitHundredths ?? row.site_credit_limit ?? 0) : 0;
}
