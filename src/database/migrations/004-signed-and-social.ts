import type { ColumnDefinitionBuilder } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

const required = (column: ColumnDefinitionBuilder) => column.notNull();

export async function signedAndSocial(tools: SchemaTools): Promise<void> {
  const { integer, shortText } = tools.types;
  await tools.addColumn('transactions', 'key_fingerprint', shortText(64));
  await tools.addColumn('transactions', 'reminded_at', integer);
  await tools.addColumn('transactions', 'was_shared', integer);
  await tools.addColumn('profiles', 'read_notification_id', integer);
  await tools.addColumn('profiles', 'withdrawal_count', integer);
  await createReceipts(tools);
  await createBlocks(tools);
  await createReactions(tools);
  await createNotifications(tools);
}

async function createReceipts(tools: SchemaTools): Promise<void> {
  const { integer, text, bytes } = tools.types;
  await tools.createTable('receipts', (table) =>
    table
      .addColumn('transaction_id', integer, (column) => column.notNull().primaryKey())
      .addColumn('statement', text, required)
      .addColumn('assertion', text, required)
      .addColumn('public_key', bytes(4096), required)
      .addColumn('algorithm', integer, required)
      .addColumn('statement_hash', bytes(32), required)
      .addUniqueConstraint('receipts_statement_unique', ['statement_hash'])
      .addForeignKeyConstraint('receipts_transaction', ['transaction_id'], 'transactions', ['id']),
  );
}

async function createBlocks(tools: SchemaTools): Promise<void> {
  const { integer } = tools.types;
  await tools.createTable('blocks', (table) =>
    table
      .addColumn('blocker_id', integer, required)
      .addColumn('blocked_id', integer, required)
      .addColumn('created_at', integer, required)
      .addPrimaryKeyConstraint('blocks_key', ['blocker_id', 'blocked_id'])
      .addForeignKeyConstraint('blocks_blocker', ['blocker_id'], 'users', ['id'])
      .addForeignKeyConstraint('blocks_blocked', ['blocked_id'], 'users', ['id']),
  );
  await tools.createIndex('blocks', ['blocked_id', 'blocker_id']);
}

async function createReactions(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, text } = tools.types;
  await tools.createTable('likes', (table) =>
    table
      .addColumn('transaction_id', integer, required)
      .addColumn('user_id', integer, required)
      .addColumn('created_at', integer, required)
      .addPrimaryKeyConstraint('likes_key', ['transaction_id', 'user_id'])
      .addForeignKeyConstraint('likes_transaction', ['transaction_id'], 'transactions', ['id'])
      .addForeignKeyConstraint('likes_user', ['user_id'], 'users', ['id']),
  );
  await tools.createIndex('likes', ['user_id', 'transaction_id']);
  await tools.createTable('comments', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('transaction_id', integer, required)
      .addColumn('user_id', integer, required)
      .addColumn('text', text, required)
      .addColumn('created_at', integer, required)
      .addForeignKeyConstraint('comments_transaction', ['transaction_id'], 'transactions', ['id'])
      .addForeignKeyConstraint('comments_user', ['user_id'], 'users', ['id']),
  );
  await tools.createIndex('comments', ['transaction_id', 'id']);
  await tools.createIndex('comments', ['user_id', 'id']);
}

// Every payment adds a row here, so it goes without foreign keys.
async function createNotifications(tools: SchemaTools): Promise<void> {
  const { generatedId, integer, shortText } = tools.types;
  await tools.createTable('notifications', (table) =>
    table
      .addColumn('id', generatedId)
      .addColumn('user_id', integer, required)
      .addColumn('type', shortText(32), required)
      .addColumn('actor_id', integer, required)
      .addColumn('transaction_id', integer)
      .addColumn('comment_id', integer)
      .addColumn('created_at', integer, required),
  );
  await tools.createIndex('notifications', ['user_id', 'id']);
  await tools.createIndex('notifications', ['actor_id', 'type', 'user_id']);
}
