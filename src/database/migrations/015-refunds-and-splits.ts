import { type ColumnDefinitionBuilder, sql } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();
const primary = (column: ColumnDefinitionBuilder) => column.notNull().primaryKey();

// These tables stand in for indexes on `transactions`, to which every payment would add on MySQL.
export async function refundsAndSplits(tools: SchemaTools): Promise<void> {
  const { integer } = tools.types;
  await tools.createTable('refunds', (table) =>
    table.addColumn('transaction_id', integer, primary).addColumn('payment_id', integer, required),
  );
  await tools.createIndex('refunds', ['payment_id', 'transaction_id']);
  // Every refund so far is an organiser's reversal, and so is among the disclosures.
  await sql`insert into refunds (transaction_id, payment_id)
    select id, refund_of from disclosures inner join transactions on id = disclosures.transaction_id
    where refund_of is not null and id not in (select transaction_id from refunds)`.execute(tools.queries);

  await tools.createTable('splits', (table) =>
    table
      .addColumn('id', integer, primary)
      .addColumn('account_id', integer, required)
      .addColumn('amount', integer, required)
      .addColumn('own_share', integer, required),
  );
  await tools.createIndex('splits', ['account_id', 'id']);
  await tools.createTable('split_shares', (table) =>
    table.addColumn('transaction_id', integer, primary).addColumn('split_id', integer, required),
  );
  await tools.createIndex('split_shares', ['split_id', 'transaction_id']);
}
