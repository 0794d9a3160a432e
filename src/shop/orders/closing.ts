// The two ways in which a seller closes an order. Repeating either changes nothing.
import type { Actor } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { byId } from '../../base/lists.ts';
import { isOpen } from '../../ledger/accounts.ts';
import type { Batch } from '../../payments/commands/batch.ts';
import type { Command } from '../../payments/commands/command.ts';
import { type IdempotencyKey, readIdempotencyKey } from '../../payments/commands/idempotency-keys.ts';
import { Refund } from '../../payments/commands/kinds/refund.ts';
import { asFirstCreated, KeyUses } from '../../payments/commands/parts/key-uses.ts';
import { Notices } from '../../payments/commands/parts/notices.ts';
import { Refunds } from '../../payments/commands/parts/refunds.ts';
import { Transactions } from '../../payments/commands/parts/transactions.ts';
import type { Signable } from '../../payments/signing/signable.ts';
import type { Content, TransactionRow } from '../../payments/transactions/rows.ts';
import type { Order, OrderChange } from '../schemas.ts';
import { OrderRecords } from './order-records.ts';
import { toOrder } from './reading.ts';
import { Stock } from './stock.ts';

abstract class CloseOrder {
  readonly actor: Actor;
  readonly accountIds: number[];
  /** As it was before the lock. */
  protected readonly order: Order;
  protected abstract readonly status: 'fulfilled' | 'cancelled';

  constructor(actor: Actor, order: Order) {
    if (actor.accountId !== order.seller.id)
      throw new ApiError(403, 'not_allowed', 'Only the seller can hand over or cancel an order.').withParams({
        reason: 'not_the_seller',
      });
    this.actor = actor;
    this.accountIds = [order.seller.id, order.buyer.id];
    this.order = order;
  }

  prepare(batch: Batch): void {
    batch.use(OrderRecords).willNeed(this.order.id);
  }

  decide(batch: Batch): () => Order {
    const { id, buyer, seller } = this.order;
    const orders = batch.use(OrderRecords);
    const { status } = orders.get(id);
    if (status === 'open') this.close(batch);
    else if (status !== this.status)
      throw new ApiError(409, 'not_open', `This order is already ${status}.`).withParams({ status });
    orders.willShow({ id });
    return () => toOrder(orders.get(id), byId([buyer, seller]));
  }

  protected close(batch: Batch): void {
    const { id, buyer, seller } = this.order;
    const type = `order_${this.status}` as const;
    batch.use(OrderRecords).close(id, this.status);
    if (this.isBuyerStillHere(batch))
      batch.use(Notices).add(() => ({ user_id: buyer.id, type, actor_id: seller.id, transaction_id: id }));
  }

  protected isBuyerStillHere({ books }: Batch): boolean {
    return isOpen(books.find(this.order.buyer.id));
  }
}

export class FulfilOrder extends CloseOrder implements Command<Order> {
  readonly permission = 'request';
  protected readonly status = 'fulfilled';
}

/** Puts the items back in stock, and pays back what is left of the payment if there is still a buyer to pay. */
export class CancelOrder extends CloseOrder implements Command<Order>, Signable {
  readonly permission = 'pay';
  readonly action = 'pay';
  readonly content: Content;
  readonly proofs: Signable['proofs'];
  protected readonly status = 'cancelled';
  readonly #refund: Refund;
  readonly #key: IdempotencyKey | undefined;

  constructor(actor: Actor, order: Order, payment: TransactionRow, input: OrderChange, keyText?: string) {
    super(actor, order);
    this.#refund = new Refund(actor, payment, input);
    this.content = this.#refund.content;
    this.proofs = this.#refund.proofs;
    this.#key =
      keyText === undefined ? undefined : readIdempotencyKey(actor.accountId, keyText, ['cancel', order.id]);
  }

  adoptSigned(signed: Pick<Content, 'note' | 'audience'>): void {
    this.#refund.adoptSigned(signed);
  }

  override prepare(batch: Batch): void {
    super.prepare(batch);
    this.#refund.prepare(batch);
    batch.use(Stock).willNeed(this.order.itemID);
    batch.use(KeyUses).willNeed(this.#key);
  }

  protected override close(batch: Batch): void {
    const { id, itemID, quantity } = this.order;
    const transactions = batch.use(Transactions);
    // The buyer is told of the cancellation, so the refund sends no notification of its own.
    const payBack = () => transactions.createQuietly(this.#refund.payBack(batch, { ignoresBlocks: true }));
    if (this.isBuyerStillHere(batch) && batch.use(Refunds).leftOf(transactions.get(id)) > 0)
      batch.use(KeyUses).once(this.#key, payBack, asFirstCreated);
    batch.use(Stock).countSold(itemID, -quantity);
    super.close(batch);
  }
}
