import { initialSchema } from './migrations/001-initial-schema.ts';
import { askedAmount } from './migrations/002-asked-amount.ts';
import { extendAccounts, lastingAccounts } from './migrations/003-lasting-accounts.ts';
import { signedAndSocial } from './migrations/004-signed-and-social.ts';
import { feedIndexes } from './migrations/005-feed-indexes.ts';
import { operatorActions } from './migrations/006-operator-actions.ts';
import { activityAndPolicy } from './migrations/007-activity-and-policy.ts';
import { credentialProperties } from './migrations/008-credential-properties.ts';
import { endedRequests } from './migrations/009-ended-requests.ts';
import { endedSignIns } from './migrations/010-ended-sign-ins.ts';
import { rebuildSearchTerms } from './migrations/011-search-terms.ts';
import { organisers } from './migrations/012-organisers.ts';
import { sharedSignIns } from './migrations/013-shared-sign-ins.ts';
import { sharedAccounts } from './migrations/014-shared-accounts.ts';
import { refundsAndSplits } from './migrations/015-refunds-and-splits.ts';
import { standingOrders } from './migrations/016-standing-orders.ts';
import { shop } from './migrations/017-shop.ts';
import { studies } from './migrations/018-studies.ts';
import { studyRecords } from './migrations/019-study-records.ts';
import { confederates } from './migrations/020-confederates.ts';
import { tokens } from './migrations/021-tokens.ts';
import { outbox } from './migrations/022-outbox.ts';
import { languages } from './migrations/023-languages.ts';
import { accountTables } from './migrations/plugin-001-account-tables.ts';
import { existingUsers } from './migrations/plugin-003-existing-users.ts';
import type { Migration, SchemaTools } from './migrations/schema-tools.ts';

export interface Schema {
  /** Stands before the name of every table. */
  prefix: string;
  /**
   * Append only: a migration's place in this list is its version, and a released one is never edited.
   * MySQL cannot roll one back, so each must be able to run again after being killed at any point.
   */
  migrations: readonly Migration[];
}

export const SERVER_SCHEMA: Schema = {
  prefix: '',
  migrations: [
    resumableInitialSchema,
    askedAmount,
    lastingAccounts,
    signedAndSocial,
    feedIndexes,
    operatorActions,
    activityAndPolicy,
    credentialProperties,
    endedRequests,
    endedSignIns,
    rebuildSearchTerms,
    organisers,
    sharedSignIns,
    sharedAccounts,
    refundsAndSplits,
    standingOrders,
    shop,
    studies,
    studyRecords,
    confederates,
    tokens,
    outbox,
    languages,
  ],
};

/** The accounts alone, for the plugin. A column that the server needs too belongs in both schemas. */
export const PLUGIN_SCHEMA: Schema = {
  prefix: 'tessera_',
  migrations: [
    accountTables,
    (tools) => extendAccounts(tools, 'tessera_'),
    existingUsers,
    (tools) => endedSignIns(tools, 'tessera_'),
    (tools) => sharedSignIns(tools, 'tessera_'),
  ],
};

/** The first migration inserts the mint's account. To let it run again, delete the one that a killed attempt left. */
async function resumableInitialSchema(tools: SchemaTools): Promise<void> {
  if ((await tools.leftoverColumnsOf('ledger_accounts')) === 'balance,id') {
    await tools.queries.deleteFrom('ledger_accounts').where('id', '=', 0).where('balance', '=', 0).execute();
  }
  await initialSchema(tools);
}
