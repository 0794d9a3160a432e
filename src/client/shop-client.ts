import type * as api from '../shop/schemas.ts';
import { type AccountsClient, transportOf } from './accounts-client.ts';
import { headersOf, type Retryable } from './retryable.ts';
import { member, type Transport } from './transport.ts';

export type {
  Item,
  ItemChanges,
  ItemPage,
  ItemQuery,
  NewItem,
  NewPurchase,
  Order,
  OrderChange,
  OrderPage,
  OrderQuery,
  Purchase,
} from '../shop/schemas.ts';
export { purchaseNote, SHOP_LIMITS } from '../shop/terms.ts';

const itemPath = (id: number): string => `/items/${encodeURIComponent(id)}`;
const orderPath = (id: number): string => `/orders/${encodeURIComponent(id)}`;

/**
 * The shop's API. It uses the sign-in of the client that it is given.
 *
 * @example
 * const shop = new ShopClient(tessera);
 * const item = await shop.getItem(7);
 * const { order } = await shop.buyItem(item.id, { price: item.price, quantity: 2 }, { idempotencyKey });
 */
export class ShopClient {
  readonly #transport: Transport;

  constructor(client: AccountsClient) {
    this.#transport = transportOf(client);
  }

  listItems(query: api.ItemQuery = {}): Promise<api.ItemPage> {
    return this.#transport.send('GET', '/items', { query });
  }

  getItem(id: number): Promise<api.Item> {
    return member('item', this.#transport.send('GET', itemPath(id)));
  }

  createItem(body: api.NewItem): Promise<api.Item> {
    return member('item', this.#transport.send('POST', '/items', { body }));
  }

  /** An absent field is kept, and `null` clears the description or the stock. */
  updateItem(id: number, body: api.ItemChanges): Promise<api.Item> {
    return member('item', this.#transport.send('PATCH', itemPath(id), { body }));
  }

  async removeItem(id: number): Promise<void> {
    await this.#transport.send('DELETE', itemPath(id));
  }

  /** To sign it, give `beginSigning` a payment of the total to the seller. */
  buyItem(id: number, body: api.NewPurchase, options: Retryable = {}): Promise<api.Purchase> {
    return this.#transport.send('POST', `${itemPath(id)}/buy`, { body, headers: headersOf(options) });
  }

  listOrders(query: api.OrderQuery = {}): Promise<api.OrderPage> {
    return this.#transport.send('GET', '/orders', { query });
  }

  getOrder(id: number): Promise<api.Order> {
    return member('order', this.#transport.send('GET', orderPath(id)));
  }

  /** For the seller: marks it as handed over, or cancels it with a refund. Repeating either is harmless. */
  closeOrder(id: number, body: api.OrderChange, options: Retryable = {}): Promise<api.Order> {
    return member('order', this.#transport.send('PUT', orderPath(id), { body, headers: headersOf(options) }));
  }
}
