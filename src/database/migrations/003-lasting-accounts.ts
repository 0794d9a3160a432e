import type { ColumnDefinitionBuilder } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

export async function lastingAccounts(tools: SchemaTools): Promise<void> {
  await extendAccounts(tools, '');
  const { integer, shortText } = tools.types;
  await tools.addColumn('profiles', 'max_audience', shortText(16));
  await tools.addColumn('profiles', 'friends_list_audience', shortText(16));
  await tools.addColumn('profiles', 'unsigned_daily_limit', integer);
  await tools.addColumn('idempotency_keys', 'first_audience', shortText(16));
}

/** The part that the accounts plugin's own tables share. */
export async function extendAccounts(tools: SchemaTools, prefix: string): Promise<void> {
  const { integer, text } = tools.types;
  await tools.addColumn(`${prefix}users`, 'deleted_at', integer);
  await tools.addColumn(`${prefix}passkeys`, 'name', text);
  await tools.addColumn(`${prefix}challenges`, 'invite_id', integer);
  await tools.addColumn(`${prefix}challenges`, 'issued_at_ms', integer);
  await tools.addColumn(`${prefix}sessions`, 'device', text);
  await tools.addColumn(`${prefix}sessions`, 'last_used_at', integer);
  await createCodeTables(tools, prefix);
  await createAppKeys(tools, `${prefix}app_keys`, `${prefix}users`);
  await createSecurityEvents(tools, `${prefix}security_events`);
}

async function createCodeTables(tools: SchemaTools, prefix: string): Promise<void> {
  const { generatedId, integer, shortText, bytes } = tools.types;
  await tools.createTable(`${prefix}recovery_codes`, (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('user_id', integer, required)
      .addColumn('code_hash', bytes(32), required)
      .addColumn('created_at', integer, required)
      .addColumn('expires_at', integer)
      .addForeignKeyConstraint(`${prefix}recovery_codes_user`, ['user_id'], `${prefix}users`, ['id']),
  );
  await tools.createIndex(`${prefix}recovery_codes`, ['user_id']);
  await tools.createTable(`${prefix}recovery_guesses`, (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('username_key', shortText(50), required)
      .addColumn('expires_at', integer, required),
  );
  await tools.createIndex(`${prefix}recovery_guesses`, ['username_key']);
  await tools.createTable(`${prefix}invites`, (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('code_hash', bytes(32), required)
      .addColumn('uses_left', integer, required)
      .addColumn('expires_at', integer, required)
      .addUniqueConstraint(`${prefix}invites_code_unique`, ['code_hash']),
  );
}

async function createAppKeys(tools: SchemaTools, name: string, users: string): Promise<void> {
  const { generatedId, integer, text, bytes } = tools.types;
  await tools.createTable(name, (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('user_id', integer, required)
      .addColumn('key_id', bytes(32), required)
      .addColumn('app_id', text, required)
      .addColumn('public_key', bytes(4096), required)
      .addColumn('counter', integer, required)
      .addColumn('device', text)
      .addColumn('created_at', integer, required)
      .addColumn('last_used_at', integer)
      .addUniqueConstraint(`${name}_key_unique`, ['key_id'])
      .addForeignKeyConstraint(`${name}_user`, ['user_id'], users, ['id']),
  );
  await tools.createIndex(name, ['user_id']);
}

async function createSecurityEvents(tools: SchemaTools, name: string): Promise<void> {
  const { generatedId, integer, text, shortText } = tools.types;
  await tools.createTable(name, (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('created_at', integer, required)
      .addColumn('user_id', integer)
      .addColumn('type', shortText(32), required)
      .addColumn('outcome', shortText(16), required)
      .addColumn('reason', text)
      .addColumn('session_id', integer)
      .addColumn('device', text)
      .addColumn('passkey_id', integer)
      .addColumn('aaguid', shortText(36))
      .addColumn('provider', text)
      .addColumn('attachment', shortText(32))
      .addColumn('backed_up', integer)
      .addColumn('user_verified', integer)
      .addColumn('duration_ms', integer),
  );
  await tools.createIndex(name, ['user_id', 'id']);
  await tools.createIndex(name, ['outcome', 'id']);
  await tools.createIndex(name, ['created_at']);
}
