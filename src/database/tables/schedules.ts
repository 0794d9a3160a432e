import type { Generated } from 'kysely';

export interface ScheduleTables {
  standing_orders: { id: Generated<number> };
  standing_order_runs: { standing_order_id: number; run_number: number };
}
