// Checks of the shop's stock and orders against the payments.
import { sql } from 'kysely';
import { type AuditCheck, MAX_FAULTS_PER_CHECK } from '../../ledger/audit.ts';

const sinceVersion = 17;

export const SHOP_CHECKS: readonly AuditCheck[] = [
  {
    claim: 'Every item counts as sold what its orders add up to, and never more than its stock',
    sinceVersion,
    async findFaults(queries) {
      const ordered = sql<number>`(select coalesce(sum(quantity), 0) from orders
        where item_id = items.id and orders.status <> 'cancelled')`;
      const rows = await queries
        .selectFrom('items')
        .select(['id', 'seller_id', 'sold', 'stock_limit', ordered.as('ordered')])
        .where(sql<boolean>`(sold <> ${ordered} or sold > stock_limit)`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(({ id, seller_id, sold, stock_limit, ordered }) =>
        sold === ordered
          ? `Account ${seller_id} has sold ${sold} of item ${id}, but had only ${stock_limit}.`
          : `Account ${seller_id} counts ${sold} of item ${id} as sold, but its orders add up to ${ordered}.`,
      );
    },
  },
  {
    claim:
      "Every order has its payment, of its price times its quantity, from its buyer to its item's seller",
    sinceVersion,
    async findFaults(queries) {
      // Multiplying could overflow, if the row has been tampered with. A wrong quotient or a remainder shows as much.
      const isPaid = sql<boolean>`exists (select 1 from transactions as paid
        where paid.id = orders.id and paid.item_id = orders.item_id and paid.action = 'pay' and paid.status = 'settled'
        and paid.actor_id = buyer_id and paid.target_id = seller_id and quantity > 0
        and paid.amount % nullif(quantity, 0) = 0 and paid.amount / nullif(quantity, 0) = price)`;
      const isSellers = sql<boolean>`exists (select 1 from items
        where items.id = item_id and items.seller_id = orders.seller_id)`;
      const rows = await queries
        .selectFrom('orders')
        .select(['id', 'seller_id', 'buyer_id'])
        .where(sql<boolean>`not (${isPaid} and ${isSellers})`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ id, seller_id, buyer_id }) =>
          `Account ${seller_id} has order ${id} from account ${buyer_id}, which does not match its payment or its item.`,
      );
    },
  },
  {
    claim: 'Every payment for an item has its order',
    sinceVersion,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('transactions')
        .select(['id', 'actor_id', 'target_id'])
        .where('item_id', 'is not', null)
        .where(sql<boolean>`not exists (select 1 from orders where orders.id = transactions.id)`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ id, actor_id, target_id }) =>
          `Account ${actor_id} has paid account ${target_id} for an item in transaction ${id}, which has no order.`,
      );
    },
  },
  {
    claim: 'Every cancelled order is paid back, unless its buyer has left',
    sinceVersion,
    async findFaults(queries) {
      const rows = await queries
        .selectFrom('orders')
        .innerJoin('transactions', 'transactions.id', 'orders.id')
        .innerJoin('ledger_accounts as buyer', 'buyer.id', 'buyer_id')
        .select(['orders.id', 'seller_id', 'buyer_id'])
        .where('orders.status', '=', 'cancelled')
        .where('buyer.closed_at', 'is', null)
        .where(sql<boolean>`coalesce(refunded_amount, 0) <> amount`)
        .limit(MAX_FAULTS_PER_CHECK)
        .execute();
      return rows.map(
        ({ id, seller_id, buyer_id }) =>
          `Account ${seller_id} has cancelled order ${id} without paying account ${buyer_id} back.`,
      );
    },
  },
];
