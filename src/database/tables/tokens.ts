import type { Generated } from 'kysely';

export interface TokenTables {
  /** What lets a program act for a person. Whatever ends a token, other than its expiry, deletes its row. */
  tokens: {
    id: Generated<number>;
    user_id: number;
    /** In hex, so that no collation has a say. */
    token_hash: string;
    name: string;
    /** With spaces between them. */
    scopes: string;
    /** The most that it may move in any 24 hours. It never changes. */
    daily_limit: number | null;
    created_at: number;
    expires_at: number;
    last_used_at: number | null;
  };
  /** A row for each recent payment of a token. A grant has one row, with its first transfer and its total. */
  token_spendings: {
    transfer_id: number;
    token_id: number;
    spent_at: number;
    amount: number;
  };
}
