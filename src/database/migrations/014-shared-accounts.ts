import type { ColumnDefinitionBuilder } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

export async function sharedAccounts(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, shortText } = tools.types;
  await tools.addColumn('site_settings', 'shared_accounts', integer);
  await tools.addColumn('profiles', 'is_shared', integer);
  await tools.addColumn('ledger_accounts', 'is_shared', integer);
  await tools.addColumn('transactions', 'actor_member_id', integer);
  await tools.addColumn('transactions', 'target_member_id', integer);
  await tools.addColumn('notifications', 'subject_id', integer);
  await tools.createTable('account_members', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('account_id', integer, required)
      .addColumn('user_id', integer, required)
      .addColumn('role', shortText(16), required)
      .addColumn('daily_limit', integer)
      .addColumn('created_at', integer, required),
  );
  await tools.createUniqueIndex('account_members', ['account_id', 'user_id']);
  await tools.createIndex('account_members', ['user_id', 'account_id']);
  await tools.createTable('member_spendings', (table) =>
    table
      .addColumn('transfer_id', integer, (column) => column.notNull().primaryKey())
      .addColumn('account_id', integer, required)
      .addColumn('user_id', integer, required)
      .addColumn('spent_at', integer, required)
      .addColumn('amount', integer, required)
      .addColumn('daily_limit', integer),
  );
  await tools.createIndex('member_spendings', ['account_id', 'user_id', 'spent_at']);
  await tools.createIndex('member_spendings', ['user_id', 'transfer_id']);
}
