import { type EventFacts, logOperatorEvent } from '../../accounts/security-log.ts';
import { storeTransactionOn } from '../../accounts/store/sql-store.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { findReceivers, type Receiver, type ReceiverMatch, removeReceivers } from '../receivers.ts';

type Reason = 'account_recovered' | 'account_suspended' | 'role_lost' | 'gone';

/** The log names only the host, since the rest of a URL often holds a secret. */
export const asSubject = ({ host, created_at }: Receiver): EventFacts => ({
  subjectName: host.slice(-100),
  subjectCreatedAt: created_at,
});

/** Each gets a row in its maker's security log. */
export async function endWebhooks(
  transaction: DatabaseTransaction,
  match: ReceiverMatch,
  reason: Reason,
): Promise<void> {
  const webhooks = await findReceivers(transaction.queries, { ...match, kind: 'webhook' });
  await removeReceivers(transaction.queries, webhooks);
  for (const webhook of webhooks) {
    const facts = { reason, ...asSubject(webhook) };
    await logOperatorEvent(storeTransactionOn(transaction), 'webhook_removed', webhook.maker_id, facts);
  }
}
