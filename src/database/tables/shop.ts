// An item and its orders change only while the seller's ledger account is locked.
import type { Generated } from 'kysely';

export interface ShopTables {
  /** A row is never deleted, since orders and reports refer to it. */
  items: {
    id: Generated<number>;
    seller_id: number;
    /** The seller removes an item, and staff hide it. Neither can be undone. */
    status: 'listed' | 'removed' | 'hidden';
    price: number;
    /** How high `sold` may go, so the stock is their difference. With `null` the stock is not counted. */
    stock_limit: number | null;
    /** The quantities of its orders, but for the cancelled ones. */
    sold: number;
    created_at: number;
    /** The name and the description, without letter case and accents. */
    search_text: string;
    /** Empty once staff have hidden it, or its seller has left. */
    name: string;
    description: string | null;
  };
  orders: {
    /** That of its payment. */
    id: number;
    item_id: number;
    seller_id: number;
    buyer_id: number;
    status: 'open' | 'fulfilled' | 'cancelled';
    /** For one. */
    price: number;
    quantity: number;
    created_at: number;
    closed_at: number | null;
    /** The item's name when it was bought. Empty once staff have hidden it. */
    name: string;
  };
}
