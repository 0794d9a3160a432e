import type { Accounts } from '../../accounts/accounts.ts';
import type { WriteBudget } from '../../actors/write-budget.ts';
import type { Database } from '../../database/database.ts';
import type { PushKeys } from './keys.ts';

export interface PushServices {
  database: Database;
  accounts: Accounts;
  writeBudget: WriteBudget;
  /** The operator's `OUTBOUND_ALLOW`. */
  allowedHosts: readonly string[];
  /** The demo has none, and so no push. */
  pushKeys: PushKeys | undefined;
  origins: readonly string[];
  siteSettings: { read(): Promise<{ rpName: string; currencySign: string }> };
}
