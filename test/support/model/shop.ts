import { leftOf } from './members.ts';
import { SharedAccountModel } from './shared-account.ts';

/** Adds items and their orders. */
export class ShopModel extends SharedAccountModel {
  items = [];
  purchases = [];

  isOffered(viewer, item) {
    return this.items.includes(item) && item.isListed && !this.blockFor(viewer, item.seller);
  }

  listItem(seller, price, stock) {
    const refusal = this.permit(seller, 'manage');
    if (!refusal)
      this.items.push({ seller, name: `Item ${this.items.length}`, price, stock, isListed: true });
    return refusal ?? this.items.at(-1);
  }

  changeItem(seller, item, changes) {
    if (this.permit(seller, 'manage')) return 'not_allowed';
    if (!this.isOffered(seller, item)) return 'item_not_found';
    return seller === item.seller ? Object.assign(item, changes) : 'not_allowed';
  }

  buy(buyer, item, price, quantity, audience) {
    if (this.permit(buyer, 'pay')) return 'not_allowed';
    if (!this.isOffered(buyer, item)) return 'item_not_found';
    if (buyer === item.seller) return 'self_transaction';
    if (price !== item.price) return 'price_changed';
    if (quantity > (item.stock ?? Infinity)) return 'out_of_stock';
    const note = quantity === 1 ? item.name : `${quantity} × ${item.name}`;
    const payment = this.create(buyer, item.seller, 'pay', price * quantity, audience, note);
    if (typeof payment === 'string') return payment;
    if (item.stock !== null) item.stock -= quantity;
    this.purchases.push({ payment, item, name: item.name, price, quantity, status: 'open' });
    return this.purchases.at(-1);
  }

  closeOrder(viewer, purchase, action) {
    if (this.permit(viewer, 'request')) return 'not_allowed';
    if (!this.ordersOf(viewer).includes(purchase)) return 'order_not_found';
    const { payment, item, quantity } = purchase;
    if (viewer !== item.seller) return 'not_allowed';
    const status = action === 'fulfil' ? 'fulfilled' : 'cancelled';
    if (purchase.status !== 'open') return purchase.status === status ? purchase : 'not_open';
    if (action === 'cancel') {
      const refund = leftOf(payment) > 0 && this.refund(viewer, payment, undefined, { ignoresBlocks: true });
      if (typeof refund === 'string') return refund;
      if (item.stock !== null) item.stock += quantity;
    }
    return Object.assign(purchase, { status });
  }

  reportItem(reporter, item) {
    return this.isOffered(reporter, item)
      ? this.fileReport(reporter, 'item', item, item.seller)
      : 'item_not_found';
  }

  handleReport(by, report, action) {
    const result = super.handleReport(by, report, action);
    if (result.status !== 'hidden' || report.kind !== 'item') return result;
    report.subject.isListed = false;
    for (const purchase of this.purchases.filter(({ item }) => item === report.subject))
      purchase.name = purchase.payment.note = '';
    return result;
  }

  ordersOf(viewer) {
    return this.purchases.filter(({ payment }) => [payment.actor, payment.target].includes(viewer)).reverse();
  }

  itemView({ id, seller, name, price, stock }) {
    return { id, seller, name, price: price / 100, stock };
  }

  orderView({ payment, item, name, price, quantity, status }) {
    const { id, actor: buyer, target: seller, amount, refunded } = payment;
    return {
      ...{ id, buyer, seller, itemID: item.id, name, price: price / 100, quantity, status },
      ...{ amount: amount / 100, isClosed: status !== 'open' },
      ...(name === '' && { hidden: true }),
      ...(refunded > 0 && { refundedAmount: refunded / 100 }),
    };
  }
}
