import type { Accounts } from '../../accounts/accounts.ts';
import type { WriteBudget } from '../../actors/write-budget.ts';
import type { Database } from '../../database/database.ts';
import type { WebhookRule } from '../limits.ts';

export interface WebhookServices {
  database: Database;
  accounts: Accounts;
  writeBudget: WriteBudget;
  webhookRule: WebhookRule;
  /** The operator's `OUTBOUND_ALLOW`. */
  allowedHosts: readonly string[];
}
