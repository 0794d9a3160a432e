import type { Accounts } from '../accounts/accounts.ts';
import type { WriteBudget } from '../actors/write-budget.ts';
import type { HeavyReads } from '../api/heavy-reads.ts';
import type { Database } from '../database/database.ts';
import type { CommandQueue } from './commands/queue.ts';
import type { AppAttestRule } from './signing/app-signatures.ts';

/** What the routes of this folder work with. */
export interface PaymentServices {
  database: Database;
  accounts: Accounts;
  commands: CommandQueue;
  writeBudget: WriteBudget;
  heavyReads: HeavyReads;
  readCurrencyName(): Promise<string>;
  appAttestRule: AppAttestRule;
}
