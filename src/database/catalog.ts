export interface TableEntry {
  name: string;
  /** Unique and indexed, with a first column that few rows share. */
  key: readonly [string, ...string[]];
  /** The schema that brought it. */
  since: number;
  /** The database numbers its rows, in the column `id`. */
  isNumbered: boolean;
}

const numbered = (name: string, since: number): TableEntry => ({
  name,
  key: ['id'],
  since,
  isNumbered: true,
});
const keyed = (name: string, since: number, ...key: TableEntry['key']): TableEntry => ({
  name,
  key,
  since,
  isNumbered: false,
});

/** Every table of the server but `migrations`, each after those that it refers to. */
export const CATALOG: readonly TableEntry[] = [
  keyed('settings', 1, 'name'),
  numbered('users', 1),
  numbered('passkeys', 1),
  keyed('challenges', 1, 'lookup_hash'),
  numbered('sessions', 1),
  numbered('ended_sessions', 10),
  numbered('recovery_codes', 3),
  numbered('recovery_guesses', 3),
  numbered('invites', 3),
  numbered('app_keys', 3),
  numbered('security_events', 3),
  keyed('ledger_accounts', 1, 'id'),
  numbered('ledger_transfers', 1),
  keyed('ledger_entries', 1, 'transfer_id', 'account_id'),
  numbered('ledger_hours', 7),
  keyed('profiles', 1, 'user_id'),
  keyed('friendships', 1, 'user1_id', 'user2_id'),
  keyed('blocks', 4, 'blocker_id', 'blocked_id'),
  keyed('search_terms', 1, 'user_id', 'kind', 'term'),
  numbered('transactions', 1),
  keyed('activity', 7, 'user_id', 'shared', 'transfer_id'),
  keyed('idempotency_keys', 1, 'idempotency_key', 'user_id'),
  keyed('receipts', 4, 'transaction_id'),
  keyed('likes', 4, 'transaction_id', 'user_id'),
  numbered('comments', 4),
  numbered('notifications', 4),
  keyed('disclosures', 12, 'transaction_id'),
  keyed('site_settings', 12, 'id'),
  numbered('staff_log', 12),
  numbered('mint_operations', 12),
  numbered('member_groups', 12),
  keyed('group_members', 12, 'user_id', 'group_id'),
  keyed('invitations', 12, 'id'),
  numbered('reports', 12),
  numbered('account_members', 14),
  keyed('member_spendings', 14, 'transfer_id'),
  keyed('refunds', 15, 'transaction_id'),
  keyed('splits', 15, 'id'),
  keyed('split_shares', 15, 'transaction_id'),
  numbered('standing_orders', 16),
  keyed('standing_order_runs', 16, 'standing_order_id', 'run_number'),
  numbered('items', 17),
  keyed('orders', 17, 'id'),
  numbered('studies', 18),
  numbered('study_consents', 18),
  numbered('study_arms', 18),
  numbered('study_participants', 18),
  numbered('study_clients', 18),
  numbered('study_prompts', 19),
  numbered('study_verdicts', 19),
  numbered('study_actions', 19),
  keyed('study_ticks', 19, 'participant_id', 'task'),
  keyed('study_confederates', 20, 'study_id', 'place'),
  numbered('study_cues', 20),
  numbered('tokens', 21),
  keyed('token_spendings', 21, 'transfer_id'),
  numbered('outbound_receivers', 22),
  numbered('outbound_deliveries', 22),
];

export const tablesAt = (schema: number): TableEntry[] => CATALOG.filter(({ since }) => since <= schema);
