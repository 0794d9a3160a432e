import { type SelectQueryBuilder, sql } from 'kysely';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { selectOverdrawn } from '../../ledger/accounts.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { MINT } from '../../ledger/transfers.ts';
import { readDays } from '../../payments/statement/days.ts';
import { listCardGroups } from '../invites/cards.ts';
import type { OrganisingServices } from '../services.ts';
import { readAudit } from './audit-records.ts';
import { readBalanceSpread } from './balance-spread.ts';
import type { DailyPayments } from './daily-payments.ts';
import type { Overview, OverviewQuery } from './schemas.ts';

async function count<Table extends keyof Tables>(
  rows: SelectQueryBuilder<Tables, Table, object>,
): Promise<number> {
  const [row] = await rows.select(sql<number>`count(*)`.as('count')).$castTo<{ count: number }>().execute();
  return row?.count ?? 0;
}

async function readAttention(queries: Queries, siteLimit: number): Promise<Overview['attention']> {
  const [openReports, overdrawn, suspended, cardGroups] = await Promise.all([
    count(queries.selectFrom('reports').where('status', '=', 'open')),
    count(selectOverdrawn(queries, siteLimit)),
    count(queries.selectFrom('users').where('suspended_at', 'is not', null).where('deleted_at', 'is', null)),
    listCardGroups(queries),
  ]);
  const openRosterInvites = cardGroups.reduce((sum, group) => sum + group.count, 0);
  return { openReports, overdrawn, suspended, openRosterInvites };
}

/** All money comes from the mint, so what it lacks is what everyone else has. */
async function readCirculation(queries: Queries): Promise<number> {
  const mint = await queries
    .selectFrom('ledger_accounts')
    .select('balance')
    .where('id', '=', MINT)
    .executeTakeFirst();
  return toCredits(0 - (mint?.balance ?? 0));
}

export async function readOverview(
  { database: { queries }, siteSettings, allowsBackupDownload }: OrganisingServices,
  dailyPayments: DailyPayments,
  { timeZone }: OverviewQuery,
): Promise<Overview> {
  const { calendar } = readDays({ timeZone });
  const { creditLimitHundredths } = await siteSettings.read();
  const [balances, payments, attention] = await Promise.all([
    readBalanceSpread(queries, creditLimitHundredths),
    dailyPayments.read(calendar),
    readAttention(queries, creditLimitHundredths),
  ]);
  return {
    membersCount: balances.reduce((sum, bin) => sum + bin.count, 0),
    staffCount: await count(queries.selectFrom('profiles').where('role', 'is not', null)),
    sharedAccountsCount: await count(queries.selectFrom('profiles').where('is_shared', '=', 1)),
    circulation: await readCirculation(queries),
    payments,
    balances,
    attention,
    audit: await readAudit(queries),
    allowsBackupDownload,
  };
}
