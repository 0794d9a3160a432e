import type * as api from '../outbound/push/schemas.ts';
import { type AccountsClient, transportOf } from './accounts-client.ts';
import type { Transport } from './transport.ts';

export type * from '../outbound/push/message-types.ts';
export type { PushChoices, PushStatus } from '../outbound/push/schemas.ts';
export { PUSH_KINDS, type PushKind } from '../outbound/push/terms.ts';

export type PushSubscribing = Omit<api.PushSubscribing, 'subscription'> & {
  /** What a browser's `PushSubscription.toJSON()` gives. */
  subscription: { endpoint?: string; keys?: Record<string, string> };
};

/**
 * Manages the push subscription of the sign-in of the client that it is given.
 *
 * @example
 * await new PushClient(tessera).subscribe({ subscription: subscription.toJSON(), kinds: ['payments'] });
 */
export class PushClient {
  readonly #transport: Transport;

  constructor(client: AccountsClient) {
    this.#transport = transportOf(client);
  }

  /** Call it again to change the choices. Those that are left out stay as they are. */
  async subscribe(body: PushSubscribing): Promise<void> {
    await this.#transport.send('POST', '/me/push', { body });
  }

  getStatus(): Promise<api.PushStatus> {
    return this.#transport.send('GET', '/me/push');
  }

  async unsubscribe(): Promise<void> {
    await this.#transport.send('DELETE', '/me/push');
  }

  /** `getStatus` then says how it went. */
  async sendTest(): Promise<void> {
    await this.#transport.send('POST', '/me/push/test');
  }
}
