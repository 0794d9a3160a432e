// The console's tables. A `by_id` is the member of staff who acted, and is `null` for the command line.
import type { Generated } from 'kysely';

export interface OrganisingTables {
  /** One row at most. A setting that no organiser has changed is `null`. */
  site_settings: {
    id: number;
    name: string | null;
    currency_name: string | null;
    currency_sign: string | null;
    sign_up: string | null;
    starting_balance: number | null;
    credit_limit: number | null;
    oversight: number | null;
    shared_devices: number | null;
    shared_accounts: number | null;
    shop: number | null;
    default_language: string | null;
  };
  staff_log: {
    id: Generated<number>;
    created_at: number;
    by_id: number | null;
    action: string;
    /** To whom it was done. */
    user_id: number | null;
    /** JSON. */
    details: string;
  };
  /** A grant, charge, reset or undo, for one person or many. */
  mint_operations: {
    id: Generated<number>;
    kind: 'grant' | 'charge' | 'reset' | 'undo';
    by_id: number | null;
    created_at: number;
    /** For each person. Of a reset, the new balance. */
    amount: number;
    note: string;
    scope: 'people' | 'group' | 'all';
    group_name: string | null;
    people_count: number;
    /** What left the mint, less what returned to it. */
    total: number;
    /** Its transfers are all those of the mint from the first to the last, since it held the mint's lock. */
    first_transfer_id: number | null;
    last_transfer_id: number | null;
    undo_of: number | null;
    /** Of its idempotency key, and of what was asked with it. */
    key_hash: Buffer | null;
    content_hash: Buffer | null;
  };
  member_groups: { id: Generated<number>; name: string; name_hash: Buffer };
  group_members: { group_id: number; user_id: number };
  /** What the console knows of an invite. It has the same id, and outlives the account store's record. */
  invitations: {
    id: number;
    by_id: number | null;
    /** Unknown for an invite from before schema 12. */
    created_at: number | null;
    expires_at: number;
    revoked_at: number | null;
    uses: number;
    group_name: string | null;
    /** From here to `list_id`, only a card has them: the invite of one person on a roster. */
    first_name: string | null;
    last_name: string | null;
    /** The one that is suggested to them, and the same in lower case. */
    username: string | null;
    username_key: string | null;
    /** The one that the roster gave, in lower case. It may have been taken. */
    listed_username: string | null;
    /** Finds the card when a roster is imported again. */
    name_hash: Buffer | null;
    /** The cards of one roster share it. */
    list_id: number | null;
    /** The code follows from this and the session secret, so that it can be shown again. The command line leaves none. */
    code_seed: Buffer | null;
  };
  reports: {
    id: Generated<number>;
    created_at: number;
    reporter_id: number;
    kind: 'transaction' | 'comment' | 'profile' | 'item';
    /** The id of that transaction, comment, person or item. */
    subject_id: number;
    /** Whose text it is. */
    author_id: number;
    reason: string | null;
    status: 'open' | 'hidden' | 'dismissed';
    handled_by_id: number | null;
    handled_at: number | null;
  };
}
