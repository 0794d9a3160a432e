// The tables as the latest migration leaves them. Times are Unix seconds; money is integer hundredths.

import type { Generated } from 'kysely';
import type { Language } from '../base/languages.ts';
import type { SearchTerm } from '../names/search-terms.ts';
import type { OrganisingTables } from './tables/organising.ts';
import type { OutboundTables } from './tables/outbound.ts';
import type { ScheduleTables } from './tables/schedules.ts';
import type { SharedAccountTables } from './tables/shared-accounts.ts';
import type { ShopTables } from './tables/shop.ts';
import type { StudyTables } from './tables/studies.ts';
import type { TokenTables } from './tables/tokens.ts';

type Audience = 'private' | 'friends' | 'public';

export interface Tables
  extends OrganisingTables,
    OutboundTables,
    ScheduleTables,
    SharedAccountTables,
    ShopTables,
    StudyTables,
    TokenTables {
  migrations: { version: number; applied_at: number };

  // The account tables are the account store's, and `accounts/store/records.ts` describes them. Others see this much.
  users: {
    id: Generated<number>;
    username: string;
    /** The username in lower case. */
    username_key: string;
    name: string | null;
    updated_at: number;
    deleted_at: number | null;
    suspended_at: number | null;
    last_sign_in_at: number | null;
    created_at: number;
    /** 1 for a study's participant. A ceremony reads this row anyway, so nobody else's costs a lookup. */
    in_study: number | null;
  };
  settings: { name: string; value: string };
  passkeys: { id: number; user_id: number };
  /** `in_study` is as the user's, for the requests that read only their sign-in. */
  sessions: {
    id: number;
    user_id: number;
    expires_at: number;
    shared: number | null;
    in_study: number | null;
  };
  invites: { id: Generated<number>; code_hash: Buffer; uses_left: number; expires_at: number };

  /** The balance, and the policy that a payment must follow, which it reads with its lock. */
  ledger_accounts: {
    id: number;
    balance: number;
    closed_at: number | null;
    /** `public` until it is set. */
    max_audience: Audience | null;
    unsigned_daily_limit: number | null;
    /** What was paid without a signature after the time `unsigned_since`. Both are kept only under a daily limit. */
    unsigned_total: number | null;
    unsigned_since: number | null;
    /** How far below zero a payment may take the balance. Without one, the site's applies. */
    credit_limit: number | null;
    /** As in the profile, which a deletion erases. A reset takes such an account to 0, and the audit must always know that. */
    is_shared: number | null;
    /** 1 for a study's participant, whose payments and requests are recorded. */
    in_study: number | null;
    /** The daily limit of their arm. */
    arm_daily_limit: number | null;
    /** 1 if it may have a webhook or a push subscription. Nobody else's notifications cost a look at the outbox. */
    has_receivers: number | null;
  };
  ledger_transfers: {
    id: Generated<number>;
    /** All but a payment have the mint on one side. An adjustment squares an imported history with its balance. */
    kind: 'opening' | 'payment' | 'closing' | 'grant' | 'charge' | 'undo' | 'reset' | 'adjustment';
    created_at: number;
    /** A payment's is in its transaction. An opening and a closing have none. */
    note: string | null;
    /** The organiser who ordered it. The command line leaves none. */
    by_id: number | null;
  };
  ledger_entries: {
    transfer_id: number;
    account_id: number;
    amount: number;
    balance_after: number;
    /** Of a debit that left a debt: the lowest balance that was allowed. The database refuses any other debt. */
    balance_floor: number | null;
  };
  /** Says that some transfer in the range from `first_id` on is dated in this hour. `ledger/periods.ts` explains it. */
  ledger_hours: { id: Generated<number>; hour_start: number; first_id: number };

  profiles: {
    user_id: number;
    first_name: string | null;
    last_name: string | null;
    email: string | null;
    phone_number: string | null;
    /** `public` until it is set. */
    friends_list_audience: Audience | null;
    /** Without one, the web app follows the browser. */
    language: Language | null;
    /** Notifications up to this one have been read. */
    read_notification_id: number | null;
    /** Rises when a notification is withdrawn, or a transaction is reported or hidden, so that streams notice. */
    withdrawal_count: number | null;
    /** A member has none. */
    role: 'moderator' | 'organiser' | null;
    /** The invite with which they joined. */
    invite_id: number | null;
    /** What `sortNameOf` makes of the display name. */
    sort_name: Buffer | null;
    /** 1 for a shared account, which has members in place of passkeys. */
    is_shared: number | null;
    /** 1 for a study's scripted account, to which nobody signs in. Only staff are told. */
    is_confederate: number | null;
  };
  friendships: {
    user1_id: number;
    user2_id: number;
    relationship: 'friend' | 'user1Requested' | 'user2Requested';
    updated_at: number;
  };
  blocks: { blocker_id: number; blocked_id: number; created_at: number };
  /** Terms are UTF-8 bytes, so that no collation has a say in what matches or comes first. */
  search_terms: SearchTerm;

  transactions: {
    id: Generated<number>;
    actor_id: number;
    target_id: number;
    action: 'pay' | 'request';
    status: 'pending' | 'settled' | 'denied' | 'cancelled';
    audience: Audience;
    amount: number;
    /** A request's amount again. Until it settles the ledger has no record of it that the audit could compare. */
    asked_amount: number | null;
    note: string;
    created_at: number;
    completed_at: number | null;
    transfer_id: number | null;
    /** Of the passkey that signed it. It then has a receipt. */
    key_fingerprint: string | null;
    reminded_at: number | null;
    /** 1 if its audience was narrowed after it settled. */
    was_shared: number | null;
    /** What cancelled a request, if its asker did not. Those cancelled before schema 9 have none. */
    cancel_cause: 'block_by_actor' | 'block_by_target' | 'deletion' | 'reset' | null;
    /** The transaction that this one pays back. */
    refund_of: number | null;
    /** How much of this one has been paid back. */
    refunded_amount: number | null;
    /** The organiser who made it in its payer's place. */
    by_id: number | null;
    /** 1 if it was made while oversight was on. */
    under_oversight: number | null;
    /** `party` once either party has reported it. */
    reported_by: 'onlooker' | 'party' | null;
    /** 1 if staff have erased its note. */
    note_hidden: number | null;
    /** Where a party is a shared account: the member who made it, and the member who answered it. */
    actor_member_id: number | null;
    target_member_id: number | null;
    /** The standing order of which it is a run. */
    standing_order_id: number | null;
    /** What it bought. Its order then has the same id as it. */
    item_id: number | null;
  };
  /** Finds the refunds of a payment. */
  refunds: { transaction_id: number; payment_id: number };
  /** A bill that was split. It has the id of its first request, which holds its note and time. */
  splits: { id: number; account_id: number; amount: number; own_share: number };
  split_shares: { transaction_id: number; split_id: number };
  /** What feeds read: a row for each party of each settled transaction. */
  activity: {
    user_id: number;
    /** 1 if the audience is `friends` or `public`. */
    shared: number;
    transfer_id: number;
    /** The other party. */
    other_id: number;
    is_public: number;
    completed_at: number;
  };
  /** What the console's list reads: a row for each transaction that is overseen, reported or made by an organiser. */
  disclosures: { transaction_id: number; actor_id: number; target_id: number };
  receipts: {
    transaction_id: number;
    statement: string;
    /** JSON. */
    assertion: string;
    public_key: Buffer;
    algorithm: number;
    /** Unique, so that the database itself refuses a second use of a signature. */
    statement_hash: Buffer;
    /** Only if the statement is that of a standing order. */
    run_number: number | null;
  };
  likes: { transaction_id: number; user_id: number; created_at: number };
  comments: {
    id: Generated<number>;
    transaction_id: number;
    user_id: number;
    text: string;
    created_at: number;
  };
  notifications: {
    id: Generated<number>;
    /** Who is told. */
    user_id: number;
    type: string;
    actor_id: number;
    transaction_id: number | null;
    comment_id: number | null;
    /** Of a grant, a charge, an undo or a reset. */
    transfer_id: number | null;
    /** The shared account, standing order or item that it is about, as its type says. */
    subject_id: number | null;
    created_at: number;
  };
  idempotency_keys: {
    user_id: number;
    idempotency_key: Buffer;
    content_hash: Buffer;
    transaction_id: number;
    /** The balance that the first answer gave. */
    balance: number;
    /** The audience that it gave. Without one, that was the audience asked for. */
    first_audience: Audience | null;
  };
}
