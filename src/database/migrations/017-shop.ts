import type { SchemaTools } from './schema-tools.ts';

export async function shop(tools: SchemaTools): Promise<void> {
  const { generatedId, integer } = tools.types;
  await tools.addColumn('site_settings', 'shop', integer);
  await tools.addColumn('transactions', 'item_id', integer);
  await tools.createTable('items', (table) => table.addColumn('id', generatedId));
  await tools.createTable('orders', (table) =>
    table.addColumn('id', integer, (column) => column.notNull().primaryKey()),
  );
}
