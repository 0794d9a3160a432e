import { type ColumnDefinitionBuilder, sql } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();
const primary = (column: ColumnDefinitionBuilder) => column.notNull().primaryKey();

export async function initialSchema(tools: SchemaTools): Promise<void> {
  await createAccountTables(tools);
  await createSignInTables(tools);
  await createLedgerTables(tools);
  await createPeopleTables(tools);
  await createPaymentTables(tools);
}

async function createAccountTables(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, text, shortText, bytes } = tools.types;
  await tools.createTable('settings', (table) =>
    table.addColumn('name', shortText(64), primary).addColumn('value', text, required),
  );
  await tools.createTable('users', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('username', shortText(50), required)
      .addColumn('username_key', shortText(50), required)
      .addColumn('name', text)
      .addColumn('handle', bytes(64), required)
      .addColumn('created_at', integer, required)
      .addColumn('updated_at', integer, required)
      .addColumn('last_sign_in_at', integer)
      .addUniqueConstraint('users_username_unique', ['username_key'])
      .addUniqueConstraint('users_handle_unique', ['handle']),
  );
  await tools.createTable('passkeys', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('user_id', integer, required)
      .addColumn('credential_id', bytes(1023), required)
      .addColumn('public_key', bytes(4096), required)
      .addColumn('algorithm', integer, required)
      .addColumn('counter', integer, required)
      .addColumn('transports', text, required)
      .addColumn('aaguid', shortText(36), required)
      .addColumn('attestation_format', shortText(32), required)
      .addColumn('attestation_type', shortText(32), required)
      .addColumn('attachment', shortText(32))
      .addColumn('backup_eligible', integer, required)
      .addColumn('backed_up', integer, required)
      .addColumn('created_at', integer, required)
      .addColumn('updated_at', integer, required)
      .addColumn('last_used_at', integer)
      .addUniqueConstraint('passkeys_credential_unique', ['credential_id'])
      .addForeignKeyConstraint('passkeys_user', ['user_id'], 'users', ['id']),
  );
  await tools.createIndex('passkeys', ['user_id']);
}

async function createSignInTables(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, text, shortText, bytes } = tools.types;
  await tools.createTable('challenges', (table) =>
    table
      .addColumn('lookup_hash', bytes(32), primary)
      .addColumn('ceremony', shortText(32), required)
      .addColumn('username', shortText(50))
      .addColumn('name', text)
      .addColumn('user_handle', bytes(64))
      .addColumn('expires_at', integer, required),
  );
  await tools.createIndex('challenges', ['expires_at']);
  await tools.createTable('sessions', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('token_hash', bytes(32), required)
      .addColumn('user_id', integer, required)
      .addColumn('passkey_id', integer)
      .addColumn('created_at', integer, required)
      .addColumn('verified_at', integer, required)
      .addColumn('expires_at', integer, required)
      .addUniqueConstraint('sessions_token_unique', ['token_hash'])
      .addForeignKeyConstraint('sessions_user', ['user_id'], 'users', ['id'])
      .addForeignKeyConstraint('sessions_passkey', ['passkey_id'], 'passkeys', ['id'], (key) =>
        key.onDelete('cascade'),
      ),
  );
  await tools.createIndex('sessions', ['user_id']);
  await tools.createIndex('sessions', ['passkey_id']);
  await tools.createIndex('sessions', ['expires_at']);
}

async function createLedgerTables(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, shortText } = tools.types;
  await tools.createTable('ledger_accounts', (table) =>
    table
      .addColumn('id', integer, primary)
      .addColumn('balance', integer, required)
      .addCheckConstraint('only_the_mint_is_negative', sql`balance >= 0 or id = 0`),
  );
  await sql`insert into ledger_accounts (id, balance) values (0, 0)`.execute(tools.queries);
  await tools.createTable('ledger_transfers', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('kind', shortText(16), required)
      .addColumn('created_at', integer, required),
  );
  await tools.createTable('ledger_entries', (table) =>
    table
      .addColumn('transfer_id', integer, required)
      .addColumn('account_id', integer, required)
      .addColumn('amount', integer, required)
      .addColumn('balance_after', integer, required)
      .addPrimaryKeyConstraint('ledger_entries_key', ['transfer_id', 'account_id'])
      .addForeignKeyConstraint('ledger_entries_transfer', ['transfer_id'], 'ledger_transfers', ['id'])
      .addForeignKeyConstraint('ledger_entries_account', ['account_id'], 'ledger_accounts', ['id']),
  );
  await tools.createIndex('ledger_entries', ['account_id', 'transfer_id']);
}

async function createPeopleTables(tools: SchemaTools): Promise<void> {
  const { integer, text, shortText, bytes } = tools.types;
  await tools.createTable('profiles', (table) =>
    table
      .addColumn('user_id', integer, primary)
      .addColumn('first_name', text)
      .addColumn('last_name', text)
      .addColumn('email', text)
      .addColumn('phone_number', text)
      .addForeignKeyConstraint('profiles_user', ['user_id'], 'users', ['id']),
  );
  await tools.createTable('friendships', (table) =>
    table
      .addColumn('user1_id', integer, required)
      .addColumn('user2_id', integer, required)
      .addColumn('relationship', shortText(16), required)
      .addColumn('updated_at', integer, required)
      .addPrimaryKeyConstraint('friendships_key', ['user1_id', 'user2_id'])
      .addCheckConstraint('lower_id_first', sql`user1_id < user2_id`)
      .addForeignKeyConstraint('friendships_user1', ['user1_id'], 'users', ['id'])
      .addForeignKeyConstraint('friendships_user2', ['user2_id'], 'users', ['id']),
  );
  await tools.createIndex('friendships', ['user2_id', 'relationship', 'user1_id']);
  await tools.createTable('search_terms', (table) =>
    table
      .addColumn('kind', shortText(16), required)
      .addColumn('term', bytes(255), required)
      .addColumn('user_id', integer, required)
      .addPrimaryKeyConstraint('search_terms_key', ['kind', 'term', 'user_id'])
      .addForeignKeyConstraint('search_terms_user', ['user_id'], 'users', ['id']),
  );
  await tools.createIndex('search_terms', ['user_id', 'kind', 'term']);
}

async function createPaymentTables(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, text, shortText, bytes } = tools.types;
  await tools.createTable('transactions', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('actor_id', integer, required)
      .addColumn('target_id', integer, required)
      .addColumn('action', shortText(16), required)
      .addColumn('status', shortText(16), required)
      .addColumn('audience', shortText(16), required)
      .addColumn('amount', integer, required)
      .addColumn('note', text, required)
      .addColumn('created_at', integer, required)
      .addColumn('completed_at', integer)
      .addColumn('transfer_id', integer)
      .addCheckConstraint('amount_is_positive', sql`amount > 0`)
      .addUniqueConstraint('transactions_transfer_unique', ['transfer_id'])
      .addForeignKeyConstraint('transactions_actor', ['actor_id'], 'users', ['id'])
      .addForeignKeyConstraint('transactions_target', ['target_id'], 'users', ['id'])
      .addForeignKeyConstraint('transactions_transfer', ['transfer_id'], 'ledger_transfers', ['id']),
  );
  await tools.createIndex('transactions', ['actor_id', 'status', 'transfer_id']);
  await tools.createIndex('transactions', ['target_id', 'status', 'transfer_id']);
  await tools.createTable('idempotency_keys', (table) =>
    table
      .addColumn('user_id', integer, required)
      .addColumn('idempotency_key', bytes(255), required)
      .addColumn('content_hash', bytes(32), required)
      .addColumn('transaction_id', integer, required)
      .addColumn('balance', integer, required)
      .addPrimaryKeyConstraint('idempotency_keys_key', ['idempotency_key', 'user_id'])
      .addForeignKeyConstraint('idempotency_keys_transaction', ['transaction_id'], 'transactions', ['id']),
  );
}
