import { sql } from 'kysely';
import type { SchemaTools } from './schema-tools.ts';

export async function endedRequests(tools: SchemaTools): Promise<void> {
  await tools.addColumn('transactions', 'cancel_cause', tools.types.shortText(16));
  // A block used to hide a third person's likes and comments, and leave the other party's notifications of them.
  const isOfThirdPerson = sql`notifications.actor_id not in (transactions.actor_id, transactions.target_id)`;
  const hasBlock = (theirs: string, ours: string) => sql`exists (select 1 from blocks
    where ${sql.ref(theirs)} = notifications.actor_id
    and ${sql.ref(ours)} in (transactions.actor_id, transactions.target_id))`;
  await sql`delete from notifications where type in ('like', 'comment') and exists (select 1 from transactions
    where transactions.id = notifications.transaction_id and ${isOfThirdPerson}
    and (${hasBlock('blocker_id', 'blocked_id')} or ${hasBlock('blocked_id', 'blocker_id')}))`.execute(
    tools.queries,
  );
}
