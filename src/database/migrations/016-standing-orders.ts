import type { ColumnDefinitionBuilder } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

export async function standingOrders(tools: SchemaTools): Promise<void> {
  const { generatedId, integer } = tools.types;
  await tools.addColumn('transactions', 'standing_order_id', integer);
  await tools.addColumn('receipts', 'run_number', integer);
  await tools.createTable('standing_orders', (table) => table.addColumn('id', generatedId));
  await tools.createTable('standing_order_runs', (table) =>
    table
      .addColumn('standing_order_id', integer, required)
      .addColumn('run_number', integer, required)
      .addPrimaryKeyConstraint('standing_order_runs_key', ['standing_order_id', 'run_number']),
  );
}
