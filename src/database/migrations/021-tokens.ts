import type { ColumnDefinitionBuilder } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

export async function tokens(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, shortText, text } = tools.types;
  await tools.createTable('tokens', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('user_id', integer, required)
      .addColumn('token_hash', shortText(64), required)
      .addColumn('name', text, required)
      .addColumn('scopes', shortText(64), required)
      .addColumn('daily_limit', integer)
      .addColumn('created_at', integer, required)
      .addColumn('expires_at', integer, required)
      .addColumn('last_used_at', integer),
  );
  await tools.createUniqueIndex('tokens', ['token_hash']);
  await tools.createIndex('tokens', ['user_id', 'id']);
  await tools.createTable('token_spendings', (table) =>
    table
      .addColumn('transfer_id', integer, (column) => column.notNull().primaryKey())
      .addColumn('token_id', integer, required)
      .addColumn('spent_at', integer, required)
      .addColumn('amount', integer, required),
  );
  await tools.createIndex('token_spendings', ['token_id', 'spent_at']);
}
