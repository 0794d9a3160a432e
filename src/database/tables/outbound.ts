import type { Generated } from 'kysely';

export interface OutboundTables {
  /** An address to which an account's notifications are sent. Whatever ends one deletes its row. */
  outbound_receivers: {
    id: Generated<number>;
    kind: 'webhook' | 'push';
    /** Whose notifications it gets. */
    account_id: number;
    /** The person who added it. That is the account itself, unless the account is shared. */
    maker_id: number;
    /** Only if it ends with a sign-in. */
    session_id: number | null;
    url: string;
    /** SHA-256, in hex. The URL itself is too long for an index. */
    url_hash: string;
    /** The URL's, with its port. Calls to one host are limited together. */
    host: string;
    /** What its kind needs to make a call, as JSON. */
    details: string;
    /** 1 if its last call took long. */
    is_slow: number | null;
    created_at: number;
  };
  /** The outbox: a row for each notification and receiver. It holds no text, since the body is made for each call. */
  outbound_deliveries: {
    id: Generated<number>;
    receiver_id: number;
    /** What the receiver knows it by. It is random, because a restored backup gives out row ids a second time. */
    message_id: string;
    /** A test has none. */
    notification_id: number | null;
    type: string;
    created_at: number;
    /** When it is tried next. During a call, when that call counts as lost. Null once it is delivered or given up. */
    due_at: number | null;
    attempts: number;
    attempted_at: number | null;
    /** Of the last answer. */
    status_code: number | null;
    /** Why the last attempt did not deliver it. */
    failure: string | null;
  };
}
