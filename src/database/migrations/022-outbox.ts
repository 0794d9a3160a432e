import { type ColumnDefinitionBuilder, sql } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

export async function outbox(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, shortText, text } = tools.types;
  await tools.addColumn('ledger_accounts', 'has_receivers', integer);
  await tools.createTable('outbound_receivers', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('kind', shortText(16), required)
      .addColumn('account_id', integer, required)
      .addColumn('maker_id', integer, required)
      .addColumn('session_id', integer)
      .addColumn('url', text, required)
      .addColumn('url_hash', shortText(64), required)
      .addColumn('host', text, required)
      .addColumn('details', text, required)
      .addColumn('is_slow', integer)
      .addColumn('created_at', integer, required),
  );
  await tools.createIndex('outbound_receivers', ['account_id']);
  await tools.createIndex('outbound_receivers', ['maker_id']);
  await tools.createIndex('outbound_receivers', ['url_hash']);
  await tools.createTable('outbound_deliveries', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('receiver_id', integer, required)
      .addColumn('message_id', shortText(64), required)
      .addColumn('notification_id', integer)
      .addColumn('type', shortText(64), required)
      .addColumn('created_at', integer, required)
      .addColumn('due_at', integer)
      .addColumn('attempts', integer, required)
      .addColumn('attempted_at', integer)
      .addColumn('status_code', integer)
      .addColumn('failure', shortText(32)),
  );
  await tools.createIndex('outbound_deliveries', ['receiver_id', 'id']);
  // With the receiver in it, the backlog of one that is busy is passed over without reading its rows.
  await tools.createIndex(
    'outbound_deliveries',
    ['due_at', 'id', 'receiver_id'],
    sql<boolean>`due_at is not null`,
  );
}
