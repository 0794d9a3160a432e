import type { ColumnDefinitionBuilder } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

export async function shop(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, shortText, text } = tools.types;
  await tools.addColumn('site_settings', 'shop', integer);
  await tools.addColumn('transactions', 'item_id', integer);
  await tools.createTable('items', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('seller_id', integer, required)
      .addColumn('status', shortText(16), required)
      .addColumn('price', integer, required)
      .addColumn('stock_limit', integer)
      .addColumn('sold', integer, required)
      .addColumn('created_at', integer, required)
      .addColumn('search_text', text, required)
      .addColumn('name', text, required)
      .addColumn('description', text),
  );
  await tools.createIndex('items', ['status', 'id']);
  await tools.createIndex('items', ['seller_id', 'status', 'id']);
  await tools.createTable('orders', (table) =>
    table
      .addColumn('id', integer, (column) => column.notNull().primaryKey())
      .addColumn('item_id', integer, required)
      .addColumn('seller_id', integer, required)
      .addColumn('buyer_id', integer, required)
      .addColumn('status', shortText(16), required)
      .addColumn('price', integer, required)
      .addColumn('quantity', integer, required)
      .addColumn('created_at', integer, required)
      .addColumn('closed_at', integer)
      .addColumn('name', text, required),
  );
  await tools.createIndex('orders', ['seller_id', 'status', 'id']);
  await tools.createIndex('orders', ['buyer_id', 'status', 'id']);
  await tools.createIndex('orders', ['item_id', 'id']);
}
