import { type Actor, callerIdOf } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { inPages, rowsToRead } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Delivery } from '../dispatch/claiming.ts';
import type { WebhookRule } from '../limits.ts';
import { findReceivers, type Receiver } from '../receivers.ts';
import { mayHaveWebhooks } from './permission.ts';
import {
  DELIVERY_PAGE_SIZE,
  type DeliveryPage,
  type DeliveryPaging,
  WEBHOOK_PAGE_SIZE,
  type Webhook,
  type WebhookDelivery,
  type WebhookPage,
  type WebhookPaging,
} from './schemas.ts';

const ROWS_PER_READ = 500;

export function toWebhook({ id, url, maker_id, created_at }: Receiver): Webhook {
  return { id, url, makerID: maker_id, dateCreated: created_at };
}

export function toDelivery(row: Delivery): WebhookDelivery {
  const ended = row.failure === null ? 'delivered' : 'failed';
  return {
    id: row.id,
    messageID: row.message_id,
    type: row.type,
    status: row.due_at === null ? ended : 'pending',
    attempts: row.attempts,
    statusCode: row.status_code,
    ...(row.failure !== null && { failure: row.failure as WebhookDelivery['failure'] }),
    dateCreated: row.created_at,
    dateLastAttempt: row.attempted_at,
    dateNextAttempt: row.due_at,
  };
}

export async function getWebhook(queries: Queries, accountId: number, id: number): Promise<Receiver> {
  const [webhook] = await findReceivers(queries, { id, kind: 'webhook', account_id: accountId });
  if (!webhook) throw new ApiError(404, 'webhook_not_found', 'You have no such webhook.');
  return webhook;
}

/** The newest first. */
export async function listWebhooks(
  queries: Queries,
  rule: WebhookRule,
  actor: Actor,
  { limit, lastWebhookID = Infinity }: WebhookPaging,
): Promise<WebhookPage> {
  const all = await findReceivers(queries, { kind: 'webhook', account_id: actor.accountId });
  const webhooks = all
    .filter(({ id }) => id < lastWebhookID)
    .reverse()
    .slice(0, rowsToRead(limit, WEBHOOK_PAGE_SIZE))
    .map(toWebhook);
  const allowed = await mayHaveWebhooks(queries, rule, callerIdOf(actor));
  return { webhooks, allowed, pagination: { lastWebhookID: webhooks.at(-1)?.id ?? null } };
}

export const selectDeliveries = (queries: Queries, webhookId: number) =>
  queries.selectFrom('outbound_deliveries').selectAll().where('receiver_id', '=', webhookId);

/** The newest first. */
export async function listDeliveries(
  queries: Queries,
  accountId: number,
  webhookId: number,
  paging: DeliveryPaging,
): Promise<DeliveryPage> {
  await getWebhook(queries, accountId, webhookId);
  const rows = await selectDeliveries(queries, webhookId)
    .where('id', '<', paging.lastDeliveryID ?? Number.MAX_SAFE_INTEGER)
    .orderBy('id', 'desc')
    .limit(rowsToRead(paging.limit, DELIVERY_PAGE_SIZE))
    .execute();
  return { deliveries: rows.map(toDelivery), pagination: { lastDeliveryID: rows.at(-1)?.id ?? null } };
}

/** A person's webhooks include those that they have added to shared accounts, but not those accounts' deliveries. */
export function exportWebhooks(queries: Queries, userId: number): Record<string, unknown> {
  async function* webhooks(): AsyncGenerator<Webhook & { accountID: number }> {
    for (const webhook of await findReceivers(queries, { kind: 'webhook', maker_id: userId }))
      yield { ...toWebhook(webhook), accountID: webhook.account_id };
  }
  async function* deliveries(): AsyncGenerator<WebhookDelivery & { webhookID: number }> {
    for (const { id } of await findReceivers(queries, { kind: 'webhook', account_id: userId })) {
      const some = selectDeliveries(queries, id).orderBy('id').limit(ROWS_PER_READ);
      for await (const row of inPages((afterId) => some.where('id', '>', afterId).execute()))
        yield { ...toDelivery(row), webhookID: id };
    }
  }
  return { webhooks: webhooks(), webhookDeliveries: deliveries() };
}
