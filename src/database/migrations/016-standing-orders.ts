import { type ColumnDefinitionBuilder, sql } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

export async function standingOrders(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, shortText, text, bytes } = tools.types;
  await tools.addColumn('transactions', 'standing_order_id', integer);
  await tools.addColumn('receipts', 'run_number', integer);
  await tools.createTable('standing_orders', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('action', shortText(16), required)
      .addColumn('actor_id', integer, required)
      .addColumn('member_id', integer)
      .addColumn('target_id', integer, required)
      .addColumn('amount', integer, required)
      .addColumn('audience', shortText(16), required)
      .addColumn('status', shortText(16), required)
      .addColumn('stop_reason', shortText(32))
      .addColumn('is_live', integer, required)
      .addColumn('shown_to_target', integer, required)
      .addColumn('has_made_run', integer)
      .addColumn('next_run', integer, required)
      .addColumn('next_due_at', integer)
      .addColumn('created_at', integer, required)
      .addColumn('key_hash', bytes(32))
      .addColumn('content_hash', bytes(32))
      .addColumn('sign_in_id', integer)
      .addColumn('passkey_id', integer)
      .addColumn('algorithm', integer)
      .addColumn('public_key', bytes(4096))
      .addColumn('statement', text)
      .addColumn('assertion', text)
      .addColumn('schedule', text, required)
      .addColumn('recipients', text)
      .addColumn('note', text, required),
  );
  await tools.createUniqueIndex('standing_orders', ['key_hash']);
  await tools.createIndex('standing_orders', ['next_due_at', 'id'], sql`next_due_at is not null`);
  await tools.createIndex('standing_orders', ['actor_id', 'is_live', 'id']);
  await tools.createIndex('standing_orders', ['target_id', 'is_live', 'id']);
  await tools.createIndex('standing_orders', ['member_id', 'is_live'], sql`member_id is not null`);
  await tools.createTable(
    'standing_order_runs',
    (table) =>
      table
        .addColumn('standing_order_id', integer, required)
        .addColumn('run_number', integer, required)
        .addColumn('outcome', shortText(16), required)
        .addColumn('reason', shortText(32))
        .addColumn('missed_count', integer)
        .addColumn('due_at', integer, required)
        .addColumn('created_at', integer, required)
        .addColumn('transaction_id', integer)
        .addColumn('operation_id', integer)
        .addPrimaryKeyConstraint('standing_order_runs_key', ['standing_order_id', 'run_number']),
    { isClustered: true },
  );
  await tools.createUniqueIndex('standing_order_runs', ['transaction_id']);
}
