import type { Generated } from 'kysely';

export interface ScheduleTables {
  /** A command changes a row under the locks of all its accounts. So any one of those locks is enough to stop it. */
  standing_orders: {
    id: Generated<number>;
    action: 'pay' | 'request' | 'grant' | 'charge';
    /** Its owner. */
    actor_id: number;
    /** Only if the owner is a shared account: the member who made it. */
    member_id: number | null;
    /** The mint, for a grant or a charge. */
    target_id: number;
    amount: number;
    audience: 'private' | 'friends' | 'public';
    status: 'active' | 'paused' | 'finished' | 'cancelled' | 'stopped';
    stop_reason: string | null;
    /** 1 while it is active or paused. */
    is_live: number;
    /** 1 from the first run that the other party was told of. Before that, the order may be a surprise. */
    shown_to_target: number;
    /** 1 from the first run that was made. */
    has_made_run: number | null;
    next_run: number;
    /** When the runner next has work with it. That is the next run, or for a stopped order telling its owner. */
    next_due_at: number | null;
    created_at: number;
    /** Of the idempotency key with its account, and of the call's content. */
    key_hash: Buffer | null;
    content_hash: Buffer | null;
    /** Only if it moves money without a signature: the sign-in that made it, which may have ended since. */
    sign_in_id: number | null;
    /** This and the next four are only of a signed order. Those four are copied into each run's receipt. */
    passkey_id: number | null;
    algorithm: number | null;
    public_key: Buffer | null;
    statement: string | null;
    assertion: string | null;
    /** JSON. */
    schedule: string;
    /** JSON, only of a grant or a charge. */
    recipients: string | null;
    note: string;
  };
  /** Its key is what rules out making a run twice. A run that fell in a pause has no row. */
  standing_order_runs: {
    standing_order_id: number;
    run_number: number;
    outcome: 'made' | 'skipped' | 'refused' | 'missed';
    /** The code of the error that kept it from being made. */
    reason: string | null;
    /** One row stands for all the runs that were missed in a row, and has the last one's number. */
    missed_count: number | null;
    due_at: number;
    created_at: number;
    transaction_id: number | null;
    operation_id: number | null;
  };
}
