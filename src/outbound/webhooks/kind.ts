import type { ReceiverKind } from '../receiver-kind.ts';
import { endWebhooks } from './ending.ts';
import { mayHaveWebhooks } from './permission.ts';
import { secretOf } from './secrets.ts';
import type { WebhookServices } from './services.ts';

/** Deliveries by Standard Webhooks. */
export function webhookKind({ accounts, webhookRule }: WebhookServices): ReceiverKind<unknown> {
  return {
    async prepare(queries, receiver, { id, type, createdAt, notification }) {
      if (!(await mayHaveWebhooks(queries, webhookRule, receiver.maker_id))) return 'not_allowed';
      const secret = secretOf(accounts.secret, receiver);
      if (!secret) return 'secret_changed';
      // Most sites have no webhook, and need not load this at their start.
      const { Webhook } = await import('standardwebhooks');
      const timestamp = new Date(createdAt * 1000).toISOString();
      const body = JSON.stringify({ type, timestamp, data: notification ?? {} });
      const now = new Date();
      const headers = {
        'content-type': 'application/json',
        'webhook-id': id,
        'webhook-timestamp': Math.floor(now.getTime() / 1000),
        'webhook-signature': new Webhook(secret).sign(id, now, body),
      };
      return { headers, body };
    },
    judge(status) {
      if (status >= 200 && status < 300) return 'delivered';
      return status === 410 ? 'gone' : 'retry';
    },
    end: (transaction, { id }) => endWebhooks(transaction, { id }, 'gone'),
  };
}
