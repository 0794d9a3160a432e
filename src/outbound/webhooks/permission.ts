import type { Queries } from '../../database/dialect.ts';
import type { WebhookRule } from '../limits.ts';

/** It is asked again at each delivery, so a change of the rule or of a role holds at once. */
export async function mayHaveWebhooks(
  queries: Queries,
  rule: WebhookRule,
  personId: number,
): Promise<boolean> {
  if (rule !== 'organisers') return rule === 'all';
  const profile = queries.selectFrom('profiles').select('role').where('user_id', '=', personId);
  return (await profile.executeTakeFirst())?.role === 'organiser';
}
