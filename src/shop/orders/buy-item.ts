import type { Actor } from '../../actors/actor.ts';
import { ApiError, invalidField } from '../../api/errors.ts';
import { byId } from '../../base/lists.ts';
import { formatCredits, MAX_AMOUNT_HUNDREDTHS, toCredits } from '../../ledger/amounts.ts';
import type { Batch } from '../../payments/commands/batch.ts';
import type { Command } from '../../payments/commands/command.ts';
import { decideCreation, prepareCreation } from '../../payments/commands/creating.ts';
import { type IdempotencyKey, readIdempotencyKey } from '../../payments/commands/idempotency-keys.ts';
import { checkNote, readAmount } from '../../payments/commands/input.ts';
import { BlocksBetween } from '../../payments/commands/parts/blocks.ts';
import { asFirstCreated, KeyUses } from '../../payments/commands/parts/key-uses.ts';
import { type Change, Transactions } from '../../payments/commands/parts/transactions.ts';
import type { Signable } from '../../payments/signing/signable.ts';
import type { Content } from '../../payments/transactions/rows.ts';
import { type ItemRow, stockOf, unknownItem } from '../items/reading.ts';
import type { NewPurchase, Purchase } from '../schemas.ts';
import { shopOff } from '../services.ts';
import { purchaseNote } from '../terms.ts';
import { OrderRecords } from './order-records.ts';
import { toOrder } from './reading.ts';
import { Stock } from './stock.ts';

const AS_OPENED = { status: 'open', closed_at: null, refunded_amount: null } as const;

/** What was read before the lock. It refuses nothing by itself, since a retry gets its first answer regardless. */
interface Offer {
  item: ItemRow;
  isShopOn: boolean;
}

/** One payment at the listed price, which takes from the stock and opens an order. */
export class BuyItem implements Command<Purchase>, Signable {
  readonly actor: Actor;
  readonly permission = 'pay';
  readonly accountIds: number[];
  readonly action = 'pay';
  readonly content: Content;
  readonly proofs: Signable['proofs'] = {};
  readonly #offer: Offer;
  readonly #input: NewPurchase;
  readonly #price: number;
  readonly #quantity: number;
  readonly #key: IdempotencyKey | undefined;

  constructor(actor: Actor, offer: Offer, input: NewPurchase, keyText?: string) {
    const { id, name, seller_id } = offer.item;
    const { quantity = 1, note = purchaseNote(name, quantity), audience = 'private' } = input;
    const price = readAmount('price', input.price);
    const amount = price * quantity;
    if (amount > MAX_AMOUNT_HUNDREDTHS)
      throw invalidField('quantity', 'cost at most 1,000,000,000 in all', { reason: 'total_too_large' });
    if (input.note !== undefined) checkNote(input.note);
    this.actor = actor;
    this.accountIds = [actor.accountId, seller_id];
    this.content = { actor_id: actor.accountId, target_id: seller_id, action: 'pay', amount, note, audience };
    this.#offer = offer;
    this.#input = input;
    this.#price = price;
    this.#quantity = quantity;
    // The usual note is left out, since the item may have another name by the time of a retry.
    const asked = ['buy', id, price, quantity, input.note ?? '', audience];
    this.#key = keyText === undefined ? undefined : readIdempotencyKey(actor.accountId, keyText, asked);
  }

  adoptSigned({ note, audience }: Pick<Content, 'note' | 'audience'>): void {
    this.content.note = this.#input.note ?? note;
    this.content.audience = this.#input.audience ?? audience;
  }

  prepare(batch: Batch): void {
    prepareCreation(batch, this);
    batch.use(Stock).willNeed(this.#offer.item.id);
    batch.use(KeyUses).willNeed(this.#key);
  }

  decide(batch: Batch): () => Purchase {
    const orders = batch.use(OrderRecords);
    const change = batch.use(KeyUses).once(this.#key, () => this.#buy(batch), asFirstCreated);
    orders.willShow(change.row);
    return () => {
      const payment = batch.use(Transactions).present(change);
      const order = { ...orders.get(payment.id), ...AS_OPENED };
      return { ...payment, order: toOrder(order, byId([payment.actor, payment.target])) };
    };
  }

  #buy(batch: Batch): Change {
    const { id: item_id, name } = this.#offer.item;
    this.#checkOffer(batch);
    const payment = batch
      .use(Transactions)
      .create(decideCreation(batch, this, { links: { item_id }, toldOfOversight: this.#input.oversight }));
    batch.use(Stock).countSold(item_id, this.#quantity);
    batch
      .use(OrderRecords)
      .open(payment.row, { item_id, name, price: this.#price, quantity: this.#quantity });
    return payment;
  }

  #checkOffer(batch: Batch): void {
    if (!this.#offer.isShopOn) throw shopOff();
    const item = batch.use(Stock).findForSale(this.#offer.item.id);
    if (item?.seller_id === this.actor.accountId)
      throw new ApiError(400, 'self_transaction', 'You cannot buy from yourself.').withParams({
        reason: 'buying',
      });
    if (!item || batch.use(BlocksBetween).has(this.actor, item.seller_id)) throw unknownItem();
    if (item.price !== this.#price)
      throw new ApiError(
        409,
        'price_changed',
        `The price is now ${formatCredits(item.price)}.`,
        'price',
      ).withParams({ price: toCredits(item.price) });
    const stock = stockOf(item);
    if (stock === null || stock >= this.#quantity) return;
    const message =
      stock === 0 ? 'This item is sold out.' : `Only ${stock} of this item can still be bought.`;
    throw new ApiError(409, 'out_of_stock', message, 'quantity').withParams({ stock });
  }
}
