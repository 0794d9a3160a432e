// The accounts plugin's first schema: the account tables alone, under names that leave an app's own tables be.
import type { ColumnDefinitionBuilder } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();
const unique = (column: ColumnDefinitionBuilder) => column.notNull().unique();
const primary = (column: ColumnDefinitionBuilder) => column.notNull().primaryKey();

export async function accountTables(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, text, shortText, bytes } = tools.types;
  await tools.createTable('tessera_settings', (table) =>
    table.addColumn('name', shortText(64), primary).addColumn('value', text, required),
  );
  await tools.createTable('tessera_users', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('username', shortText(50), required)
      .addColumn('username_key', shortText(50), unique)
      .addColumn('name', text)
      .addColumn('handle', bytes(64), unique)
      .addColumn('created_at', integer, required)
      .addColumn('updated_at', integer, required)
      .addColumn('last_sign_in_at', integer),
  );
  await tools.createTable('tessera_passkeys', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('user_id', integer, required)
      .addColumn('credential_id', bytes(1023), unique)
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
      .addForeignKeyConstraint('tessera_passkeys_user', ['user_id'], 'tessera_users', ['id']),
  );
  await tools.createIndex('tessera_passkeys', ['user_id']);
  await tools.createTable('tessera_challenges', (table) =>
    table
      .addColumn('lookup_hash', bytes(32), primary)
      .addColumn('ceremony', shortText(32), required)
      .addColumn('username', shortText(50))
      .addColumn('name', text)
      .addColumn('user_handle', bytes(64))
      .addColumn('expires_at', integer, required),
  );
  await tools.createIndex('tessera_challenges', ['expires_at']);
  await tools.createTable('tessera_sessions', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('token_hash', bytes(32), unique)
      .addColumn('user_id', integer, required)
      .addColumn('passkey_id', integer)
      .addColumn('created_at', integer, required)
      .addColumn('verified_at', integer, required)
      .addColumn('expires_at', integer, required)
      .addForeignKeyConstraint('tessera_sessions_user', ['user_id'], 'tessera_users', ['id']),
  );
  await tools.createIndex('tessera_sessions', ['user_id']);
  await tools.createIndex('tessera_sessions', ['expires_at']);
}
