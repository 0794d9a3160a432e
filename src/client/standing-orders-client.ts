import { toSchedule } from '../receipts/given-schedule.ts';
import { isSameSchedule } from '../receipts/schedule.ts';
import type * as api from '../schedules/schemas.ts';
import { type AccountsClient, transportOf } from './accounts-client.ts';
import { headersOf, type Retryable } from './retryable.ts';
import { checkSigningOptions, type SigningOptions } from './signing.ts';
import { member, type Transport } from './transport.ts';

export { localTimeOfRun, type Schedule } from '../receipts/schedule.ts';
export type {
  NewSchedule,
  NewStandingOrder,
  RunPage,
  RunPaging,
  StandingOrder,
  StandingOrderChange,
  StandingOrderPage,
  StandingOrderPaging,
  StandingOrderQuery,
  StandingOrderRun,
  StandingOrderWish,
  StopReason,
} from '../schedules/schemas.ts';

const pathOf = (id: number, rest = ''): string => `/standing-orders/${encodeURIComponent(id)}${rest}`;

/**
 * The API of standing orders. It uses the sign-in of the client that it is given.
 *
 * @example
 * const orders = new StandingOrdersClient(tessera);
 * const schedule = { every: 'month', start: '2027-01-31T09:00', timeZone: 'Europe/Berlin' } as const;
 * await orders.createStandingOrder({ targetID: 2, amount: 8, note: 'Rent', schedule }, { idempotencyKey });
 */
export class StandingOrdersClient {
  readonly #transport: Transport;

  constructor(client: AccountsClient) {
    this.#transport = transportOf(client);
  }

  createStandingOrder(body: api.NewStandingOrder, options: Retryable = {}): Promise<api.StandingOrder> {
    const call = { body, headers: headersOf(options) };
    return member('standingOrder', this.#transport.send('POST', '/standing-orders', call));
  }

  /**
   * Gives the options for a passkey, having checked that their challenge is for this order. Send its answer as the
   * `assertion` of `createStandingOrder`.
   */
  async beginSigning(body: api.StandingOrderWish): Promise<SigningOptions> {
    const options = await this.#transport.send<SigningOptions>('POST', '/standing-orders/challenge', {
      body,
    });
    await checkSigningOptions(options, body, (signed) => isSameSchedule(signed, toSchedule(body.schedule)));
    return options;
  }

  /** The order that was made under this key, if one has been so far. Changes nothing. */
  findOutcome(idempotencyKey: string): Promise<api.StandingOrder | undefined> {
    const headers = headersOf({ idempotencyKey });
    return member('standingOrder', this.#transport.send('GET', '/standing-orders/outcome', { headers }));
  }

  /** The newest first. */
  listStandingOrders(query: api.StandingOrderQuery = {}): Promise<api.StandingOrderPage> {
    return this.#transport.send('GET', '/standing-orders', { query });
  }

  getStandingOrder(id: number): Promise<api.StandingOrder> {
    return member('standingOrder', this.#transport.send('GET', pathOf(id)));
  }

  /** The latest first. */
  listRuns(id: number, query: api.RunPaging = {}): Promise<api.RunPage> {
    return this.#transport.send('GET', pathOf(id, '/runs'), { query });
  }

  /** Pauses, resumes or cancels it. Repeating any of them is harmless. */
  changeStandingOrder(id: number, body: api.StandingOrderChange): Promise<api.StandingOrder> {
    return member('standingOrder', this.#transport.send('PUT', pathOf(id), { body }));
  }
}
