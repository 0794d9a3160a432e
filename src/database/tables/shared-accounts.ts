import type { Generated } from 'kysely';

export interface SharedAccountTables {
  /** Who may act for a shared account. A row changes only under the lock of that account. */
  account_members: {
    id: Generated<number>;
    account_id: number;
    user_id: number;
    role: 'owner' | 'spender' | 'viewer';
    /** The most that a spender may pay in any 24 hours. */
    daily_limit: number | null;
    created_at: number;
  };
  /** A row for each payment that a member has made from a shared account. */
  member_spendings: {
    transfer_id: number;
    account_id: number;
    user_id: number;
    spent_at: number;
    amount: number;
    /** The member's limit at that time, so that the audit can check it. */
    daily_limit: number | null;
  };
}
