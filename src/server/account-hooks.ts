import type { AccountHooks } from '../accounts/options.ts';
import type { Database } from '../database/database.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { exportNotifications } from '../notifications/inbox.ts';
import { exportOrganising, leaveOrganising } from '../organising/own-data.ts';
import type { SiteSettings } from '../organising/settings/site-settings.ts';
import { exportPush } from '../outbound/push/reading.ts';
import { leaveOutbound } from '../outbound/receivers.ts';
import { exportWebhooks } from '../outbound/webhooks/reading.ts';
import { openAccount } from '../payments/commands/kinds/opening.ts';
import { exportPayments, leavePayments } from '../payments/own-data.ts';
import { exportSplits, leaveSplits } from '../payments/splits/own-data.ts';
import { erasePerson, exportPerson } from '../people/own-data.ts';
import { getPerson } from '../people/persons.ts';
import { createProfile } from '../people/profiles.ts';
import { exportSchedules, leaveSchedules } from '../schedules/own-data.ts';
import { exportSharedAccounts, leaveSharedAccounts } from '../shared-accounts/own-data.ts';
import { exportShop, leaveShop } from '../shop/own-data.ts';
import { exportStudies, leaveStudies } from '../studies/own-data.ts';
import { leaveTokens } from '../tokens/ending.ts';
import { exportTokens } from '../tokens/reading.ts';

/** Runs last in the transaction of a sign-up. */
export type Welcome = (transaction: DatabaseTransaction, userId: number) => Promise<void>;

/** What people and money have to do with an account. */
export function accountHooks(
  { queries }: Database,
  siteSettings: SiteSettings,
  welcome?: Welcome,
): AccountHooks<DatabaseTransaction> {
  return {
    async onSignUp({ id }, transaction) {
      const { startingBalanceHundredths } = await siteSettings.readOnce(transaction);
      await createProfile(transaction, id);
      await openAccount(transaction, id, startingBalanceHundredths);
      await welcome?.(transaction, id);
    },
    async onDelete({ id }, transaction) {
      await leaveSharedAccounts(transaction, id);
      const closingBalance = await leavePayments(transaction, id);
      await leaveSplits(transaction, id);
      await leaveSchedules(transaction, id);
      await leaveShop(transaction, id);
      await leaveTokens(transaction, id);
      await leaveOutbound(transaction, id);
      await leaveOrganising(transaction, id, closingBalance);
      await erasePerson(transaction.queries, id);
      await leaveStudies(transaction, id);
    },
    exportData: async (userId) => ({
      ...(await exportPerson(queries, userId)),
      ...exportPayments(queries, userId),
      ...exportSplits(queries, userId),
      ...exportSchedules(queries, userId),
      ...exportSharedAccounts(queries, userId),
      ...exportShop(queries, userId),
      ...exportTokens(queries, userId),
      ...exportPush(queries, userId),
      ...exportWebhooks(queries, userId),
      ...(await exportOrganising(queries, userId)),
      ...(await exportStudies(queries, userId)),
      notifications: exportNotifications(queries, userId),
    }),
    displayNameOf: async (userId) => (await getPerson(queries, userId)).displayName,
  };
}
