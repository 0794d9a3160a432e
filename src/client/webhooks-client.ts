import type * as api from '../outbound/webhooks/schemas.ts';
import { type AccountsClient, transportOf } from './accounts-client.ts';
import { member, type Transport } from './transport.ts';

export { WEBHOOK_LIMITS, type WebhookRule } from '../outbound/limits.ts';
export type {
  CreatedWebhook,
  DeliveryPage,
  DeliveryPaging,
  NewWebhook,
  Webhook,
  WebhookDelivery,
  WebhookPage,
  WebhookPaging,
} from '../outbound/webhooks/schemas.ts';

const pathOf = (id: number): string => `/me/webhooks/${encodeURIComponent(id)}`;

/**
 * Adds, tests and removes webhooks. It uses the sign-in of the client that it is given, and the account that it acts for.
 *
 * @example
 * const { secret } = await new WebhooksClient(tessera).createWebhook({ url: 'https://bot.example.com/tessera' });
 */
export class WebhooksClient {
  readonly #transport: Transport;

  constructor(client: AccountsClient) {
    this.#transport = transportOf(client);
  }

  /** Needs a recent passkey check. The answer's `secret` is given only this once. */
  createWebhook(body: api.NewWebhook): Promise<api.CreatedWebhook> {
    return this.#transport.send('POST', '/me/webhooks', { body });
  }

  listWebhooks(query: api.WebhookPaging = {}): Promise<api.WebhookPage> {
    return this.#transport.send('GET', '/me/webhooks', { query });
  }

  async deleteWebhook(id: number): Promise<void> {
    await this.#transport.send('DELETE', pathOf(id));
  }

  listWebhookDeliveries(id: number, query: api.DeliveryPaging = {}): Promise<api.DeliveryPage> {
    return this.#transport.send('GET', `${pathOf(id)}/deliveries`, { query });
  }

  /** Gives the delivery while it is still pending. `listWebhookDeliveries` then shows how it went. */
  testWebhook(id: number): Promise<api.WebhookDelivery> {
    return member('delivery', this.#transport.send('POST', `${pathOf(id)}/test`));
  }
}
