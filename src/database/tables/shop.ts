import type { Generated } from 'kysely';

export interface ShopTables {
  items: { id: Generated<number> };
  orders: { id: number };
}
