import { type AccountsClient, transportOf } from './accounts-client.ts';
import type * as api from './admin-types.ts';
import type { Transport } from './transport.ts';

/**
 * The console's API, for organisers and moderators. It uses the sign-in of the client that it is given.
 *
 * @example
 * const admin = new AdminClient(tessera);
 * await admin.grant({ group: 'Blue', amount: 25, note: 'Wages' }, { idempotencyKey });
 */
export class AdminClient {
  readonly #transport: Transport;

  constructor(client: AccountsClient) {
    this.#transport = transportOf(client);
  }

  getSettings(): Promise<api.ConsoleSettings> {
    return this.#transport.send('GET', '/admin/settings');
  }

  /** An absent field is kept. Needs a recent passkey check. */
  updateSettings(body: api.ConsoleSettingsChanges): Promise<api.ConsoleSettings> {
    return this.#transport.send('PUT', '/admin/settings', { body });
  }

  readLog(query: api.LogQuery = {}): Promise<api.LogPage> {
    return this.#transport.send('GET', '/admin/log', { query });
  }
}
