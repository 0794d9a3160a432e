import type { SchemaTools } from './schema-tools.ts';

export async function feedIndexes(tools: SchemaTools): Promise<void> {
  for (const party of ['actor_id', 'target_id']) {
    // In this order, since MySQL keeps no foreign key without an index.
    await tools.createIndex('transactions', [party, 'status', 'audience', 'transfer_id']);
    await tools.dropIndex('transactions', [party, 'status', 'transfer_id']);
  }
  await tools.createIndex('transactions', ['actor_id', 'target_id', 'audience', 'transfer_id']);
  await tools.createIndex('transactions', ['completed_at', 'transfer_id']);
  // Only these are ever looked up by their actor, and payments need not pay for that.
  const social = ['friend_request', 'friend_accepted', 'like', 'comment'];
  await tools.narrowIndex('notifications', ['actor_id', 'type', 'user_id'], 'type', social);
}
